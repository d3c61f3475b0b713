import { fetchDocument } from "../activitypub/fetch-document.ts";
import { readKeyOwner } from "../activitypub/read/actor.ts";
import { ownUriOf } from "../activitypub/read/values.ts";
import { claimedHttpSignature, hasHttpSignatureOf } from "../activitypub/signatures/verify.ts";
import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { clientAddress } from "../platform/http.ts";
import { FederationStore } from "../platform/kv.ts";
import { FetchError, unlessHopeless } from "../platform/net/fetch.ts";
import { rateLimit } from "../platform/rate-limit.ts";
import { type Actor, findActorByUri, isLocal } from "./actor.ts";
import { fetchActor, saveRemoteActor } from "./remote.ts";

const keyFetches = rateLimit(1200, "requests that need a key fetched");

/** Anyone can make us fetch a key, so this is counted by address too: a forger shuts out only itself. */
export function admitKeyFetch(app: App, request: Request, url: string): void {
  keyFetches.spend(app, `${new URL(url).host} ${clientAddress(request)}`);
}

export function keyOutOfReach(cause: FetchError): Refusal {
  return new Refusal(503, `The signer's key cannot be fetched just now. ${cause.message}`, {
    headers: { "Retry-After": "60" },
  });
}

/** Most keys are a fragment of their actor. GoToSocial's, for one, have a document of their own. */
async function ownerOfKey(app: App, keyId: string): Promise<string | null> {
  const [base = keyId, fragment] = keyId.split("#");
  if (fragment !== undefined || (await findActorByUri(app, base))) return base;
  const store = new FederationStore(app.env.KV);
  const known = await store.get<string>(["key-owner", keyId]);
  if (known) return known;
  const document = await fetchDocument(app, keyId);
  const owner = readKeyOwner(document) ?? ownUriOf(document);
  if (owner !== null) app.defer(store.set(["key-owner", keyId], owner));
  return owner;
}

async function identify(
  app: App,
  request: Request,
  body: Uint8Array | null,
  keyId: string,
): Promise<Actor | null> {
  if (!keyId.includes("#")) admitKeyFetch(app, request, keyId);
  const uri = await ownerOfKey(app, keyId);
  if (uri === null) return null;
  const stored = await findActorByUri(app, uri);
  if (stored && isLocal(stored)) return null;
  if (stored && (await hasHttpSignatureOf(app, stored, request, body))) return stored;
  admitKeyFetch(app, request, uri);
  const fetched = await fetchActor(app, uri);
  return (await hasHttpSignatureOf(app, fetched, request, body))
    ? saveRemoteActor(app, fetched)
    : null;
}

/** The remote actor whose valid HTTP signature a request bears. Refuses with `503` if that cannot be told now. */
export async function signerOf(
  app: App,
  request: Request,
  body: Uint8Array | null = null,
): Promise<Actor | null> {
  const keyId = claimedHttpSignature(request)?.keyId;
  if (keyId === undefined || !/^https?:/.test(keyId) || !URL.canParse(keyId)) return null;
  return unlessHopeless(identify(app, request, body, keyId)).catch((error: unknown) => {
    throw error instanceof FetchError ? keyOutOfReach(error) : error;
  });
}
