import type { Actor } from "../../accounts/actor.ts";
import { fetchActor, saveRemoteActor } from "../../accounts/remote.ts";
import { admitKeyFetch, keyOutOfReach } from "../../accounts/signer.ts";
import { readActivity } from "../../activitypub/read/activity.ts";
import {
  claimedHttpSignature,
  type HttpScheme,
  hasHttpSignatureOf,
  hasProofOf,
  type KeyHolder,
  readLdSigned,
} from "../../activitypub/signatures/verify.ts";
import type { WireActivity } from "../../activitypub/types.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { isSameHost } from "../../platform/net/addresses.ts";
import { FetchError } from "../../platform/net/fetch.ts";

export type Mechanism = HttpScheme | "integrity-proof" | "ld-signature";

/** A POST to an inbox, read but not yet believed. */
export interface Envelope {
  request: Request;
  body: Uint8Array;
  activity: WireActivity;
}

export interface Authentic {
  actor: Actor;
  /** As far as the signature covers it. */
  activity: WireActivity;
  mechanism: Mechanism;
}

/** The actor's own server says that it does not exist, so no key of it can be had. */
export class ActorGone extends Refusal {
  constructor(cause: FetchError) {
    super(401, `The actor cannot be fetched. ${cause.message}`);
  }
}

/** In the order in which they are tried: the cheapest first. */
export function mechanismsOf({ request, activity: { document } }: Envelope): Mechanism[] {
  const http = claimedHttpSignature(request);
  return [
    ...(http ? [http.scheme] : []),
    ...(document.proof ? ["integrity-proof" as const] : []),
    ...(document.signature ? ["ld-signature" as const] : []),
  ];
}

async function verifyBy(
  app: App,
  holder: KeyHolder,
  envelope: Envelope,
  mechanism: Mechanism,
): Promise<WireActivity | null> {
  const { request, body, activity } = envelope;
  if (mechanism === "ld-signature") {
    const graph = await readLdSigned(app, holder, activity.document);
    const signed = graph && readActivity(graph);
    return signed?.actor === activity.actor ? { ...signed, document: activity.document } : null;
  }
  const isValid = await (mechanism === "integrity-proof"
    ? hasProofOf(app, holder, activity.document)
    : hasHttpSignatureOf(app, holder, request, body));
  return isValid ? activity : null;
}

async function verify(
  app: App,
  holder: KeyHolder,
  envelope: Envelope,
): Promise<Omit<Authentic, "actor"> | null> {
  for (const mechanism of mechanismsOf(envelope)) {
    const activity = await verifyBy(app, holder, envelope, mechanism);
    if (activity) return { activity, mechanism };
  }
  return null;
}

/** Only an HTTP signature, and by a key on another host than the actor's. */
function isSignedElsewhere(envelope: Envelope): boolean {
  const keyId = claimedHttpSignature(envelope.request)?.keyId;
  return (
    keyId !== undefined &&
    mechanismsOf(envelope).length === 1 &&
    !isSameHost(keyId, envelope.activity.actor)
  );
}

function invalid(envelope: Envelope): Refusal {
  const mechanisms = mechanismsOf(envelope).join(", ");
  return new Refusal(
    401,
    `No valid signature by ${envelope.activity.actor}: tried ${mechanisms}. An HTTP signature ` +
      "must be by a key of that actor, be less than an hour old, and cover the target and the digest.",
  );
}

/**
 * Checks that the activity's actor signed it. Only that actor's keys are tried: the stored ones,
 * and then, in case they have been rotated, those it publishes now. Stores nothing unless it passes.
 */
export async function authenticate(
  app: App,
  envelope: Envelope,
  stored: Actor | null,
): Promise<Authentic> {
  if (mechanismsOf(envelope).length === 0) throw new Refusal(401, "The request is not signed");
  const byStoredKey = stored && (await verify(app, stored, envelope));
  if (byStoredKey) return { ...byStoredKey, actor: stored };

  const { actor: uri } = envelope.activity;
  admitKeyFetch(app, envelope.request, uri);
  const fetched = await fetchActor(app, uri).catch((error: unknown) => {
    if (!(error instanceof FetchError)) throw error;
    if (isSignedElsewhere(envelope)) throw invalid(envelope);
    if (error.isTemporary) throw keyOutOfReach(error);
    throw error.failure === "gone"
      ? new ActorGone(error)
      : new Refusal(401, `The actor's key cannot be had. ${error.message}`);
  });
  const byFetchedKey = fetched.uri === uri && (await verify(app, fetched, envelope));
  if (!byFetchedKey) throw invalid(envelope);
  return { ...byFetchedKey, actor: await saveRemoteActor(app, fetched) };
}
