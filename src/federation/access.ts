import { type Actor, findActorByUri } from "../accounts/actor.ts";
import { signerOf } from "../accounts/signer.ts";
import { claimedHttpSignature } from "../activitypub/signatures/claims.ts";
import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { hostnameOf } from "../platform/net/addresses.ts";
import { isBlocked, loadBlocks } from "../platform/net/blocked-hosts.ts";

/** Refuses with `403` if any of these is on a blocked domain. A claim is enough: no key is fetched. */
export async function refuseBlocked(app: App, claims: (string | undefined)[]): Promise<void> {
  const urls = claims.filter((url): url is string => url !== undefined && URL.canParse(url));
  await loadBlocks(app, urls);
  for (const url of urls) {
    if (await isBlocked(app, url)) throw new Refusal(403, `${hostnameOf(url)} is blocked here`);
  }
}

function refuseSuspended(actor: Actor | null): void {
  if (actor?.suspended) throw new Refusal(403, "This account is suspended here");
}

/** Who is behind a GET. Checking a signature costs CPU and maybe a fetch, so it is done only on demand. */
export class Reader {
  readonly app: App;
  readonly #request: Request;
  #signer: Promise<Actor | null> | undefined;

  constructor(app: App, request: Request) {
    this.app = app;
    this.#request = request;
  }

  /** Turns away a request that says it is signed by someone who is blocked or suspended. */
  async screen(): Promise<void> {
    const keyId = claimedHttpSignature(this.#request)?.keyId;
    if (keyId === undefined) return;
    // A key is a fragment of its actor or, in GoToSocial, a path below it.
    const [claimed] = await Promise.all([
      findActorByUri(this.app, keyId.replace(/#.*|\/main-key$/, "")),
      refuseBlocked(this.app, [keyId]),
    ]);
    refuseSuspended(claimed);
  }

  /** The verified signer, or null. Under `AUTHORIZED_FETCH`, refuses with `401` instead of null. */
  async signer(): Promise<Actor | null> {
    this.#signer ??= signerOf(this.app, this.#request);
    const signer = await this.#signer;
    refuseSuspended(signer);
    if (!signer && this.app.config.authorizedFetch) {
      throw new Refusal(401, "This server serves objects and collections only to signed requests");
    }
    return signer?.hidden ? null : signer;
  }

  /** For what anyone may see: a signature is checked only if `AUTHORIZED_FETCH` asks for one. */
  async authorize(): Promise<Actor | null> {
    return this.app.config.authorizedFetch ? this.signer() : null;
  }
}
