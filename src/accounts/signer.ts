import { fetchDocument } from "../activitypub/fetch-document.ts";
import { readKeyOwner } from "../activitypub/read/actor.ts";
import { ownUriOf } from "../activitypub/read/values.ts";
import { claimedHttpSignature } from "../activitypub/signatures/claims.ts";
import { hasHttpSignatureOf } from "../activitypub/signatures/verify.ts";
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
async function knownOwnerOf(app: App, keyId: string): Promise<string | undefined> {
  const [base = keyId, fragment] = keyId.split("#");
  if (fragment !== undefined || (await findActorByUri(app, base))) return base;
  return new FederationStore(app.env.KV).get<string>(["key-owner", keyId]);
}

async function fetchOwnerOf(app: App, request: Request, keyId: string): Promise<string | null> {
  admitKeyFetch(app, request, keyId);
  const document = await fetchDocument(app, keyId);
  return readKeyOwner(document) ?? ownUriOf(document);
}

/** The remote actor at `uri`, if one of its keys made the signature. */
async function verifiedAs(
  app: App,
  request: Request,
  body: Uint8Array | null,
  uri: string,
): Promise<Actor | null> {
  const stored = await findActorByUri(app, uri);
  if (stored && isLocal(stored)) return null;
  if (stored && (await hasHttpSignatureOf(app, stored, request, body))) return stored;
  admitKeyFetch(app, request, uri);
  const fetched = await fetchActor(app, uri);
  return (await hasHttpSignatureOf(app, fetched, request, body))
    ? saveRemoteActor(app, fetched)
    : null;
}

async function identify(
  app: App,
  request: Request,
  body: Uint8Array | null,
  keyId: string,
): Promise<Actor | null> {
  const known = await knownOwnerOf(app, keyId);
  const uri = known ?? (await fetchOwnerOf(app, request, keyId));
  const signer = uri === null ? null : await verifiedAs(app, request, body, uri);
  // Only now, so that a forged signature spends no KV write.
  if (signer && !known && signer.uri !== keyId)
    app.defer(new FederationStore(app.env.KV).set(["key-owner", keyId], signer.uri));
  return signer;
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
