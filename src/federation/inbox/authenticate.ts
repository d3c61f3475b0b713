import type { Actor } from "../../accounts/actor.ts";
import { fetchActor, saveRemoteActor } from "../../accounts/remote.ts";
import { admitKeyFetch, keyOutOfReach } from "../../accounts/signer.ts";
import { readActivity } from "../../activitypub/read/activity.ts";
import { nodesOf, uriOf } from "../../activitypub/read/values.ts";
import { claimedHttpSignature } from "../../activitypub/signatures/claims.ts";
import { faultOfKey, faultOfRequest } from "../../activitypub/signatures/diagnose.ts";
import {
  hasHttpSignatureOf,
  hasProofOf,
  type KeyHolder,
  type Mechanism,
  readLdSigned,
  type SignatureCheck,
} from "../../activitypub/signatures/verify.ts";
import type { WireActivity } from "../../activitypub/types.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { distinct } from "../../platform/lists.ts";
import { isSameHost } from "../../platform/net/addresses.ts";
import { FetchError } from "../../platform/net/fetch.ts";

/** A POST to an inbox, read but not yet believed. */
export interface Envelope {
  request: Request;
  body: Uint8Array;
  activity: WireActivity;
  /** The signatures that have been checked so far. */
  checks: SignatureCheck[];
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

type Claim = Omit<SignatureCheck, "fault">;

/** In the order in which they are tried: the cheapest first. */
function claimsOf({ request, activity: { document } }: Envelope): Claim[] {
  const http = claimedHttpSignature(request);
  const [proof] = nodesOf(document.proof);
  const [signature] = nodesOf(document.signature);
  return distinct<Claim>([
    http && { mechanism: http.scheme, keyId: http.keyId },
    proof && { mechanism: "integrity-proof", keyId: uriOf(proof.verificationMethod) },
    signature && { mechanism: "ld-signature", keyId: uriOf(signature.creator) },
  ]);
}

export function isHttp(mechanism: Mechanism): boolean {
  return mechanism === "draft-cavage" || mechanism === "rfc9421";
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
  envelope.checks = [];
  for (const claim of claimsOf(envelope)) {
    const { mechanism, keyId } = claim;
    const activity = await verifyBy(app, holder, envelope, mechanism);
    const fault = activity ? null : (keylessFault(envelope, claim) ?? faultOfKey(holder, keyId));
    envelope.checks.push({ ...claim, fault });
    if (activity) return { activity, mechanism };
  }
  return null;
}

function keylessFault({ request, body }: Envelope, { mechanism }: Claim): string | null {
  return isHttp(mechanism) ? faultOfRequest(request, body) : null;
}

function invalid({ activity, checks }: Envelope): Refusal {
  const causes = checks.map(({ mechanism, fault }) => `${mechanism}: ${fault}`).join("; ");
  return new Refusal(401, `No valid signature by ${activity.actor} (${causes})`);
}

/** Notes the same kind of fault for every signature, and says whether each has one. */
function allFail(envelope: Envelope, faultOf: (claim: Claim) => string | null): boolean {
  const checks = claimsOf(envelope).map((claim) => ({ ...claim, fault: faultOf(claim) }));
  const all = checks.every(({ fault }) => fault !== null);
  if (all) envelope.checks = checks;
  return all;
}

function refusalFor(envelope: Envelope, cause: FetchError): Refusal {
  const elsewhere = ({ keyId }: Claim): string | null =>
    isSameHost(keyId ?? "", envelope.activity.actor)
      ? null
      : "its key is on another host than the actor";
  if (allFail(envelope, elsewhere)) return invalid(envelope);
  allFail(envelope, () => `the key could not be fetched: ${cause.message}`);
  if (cause.isTemporary) return keyOutOfReach(cause);
  return cause.failure === "gone" ? new ActorGone(cause) : invalid(envelope);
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
  if (claimsOf(envelope).length === 0) throw new Refusal(401, "The request is not signed");
  const byStoredKey = stored && (await verify(app, stored, envelope));
  if (byStoredKey) return { ...byStoredKey, actor: stored };
  if (allFail(envelope, (claim) => keylessFault(envelope, claim))) throw invalid(envelope);

  const { actor: uri } = envelope.activity;
  admitKeyFetch(app, envelope.request, uri);
  const fetched = await fetchActor(app, uri).catch((error: unknown) => {
    throw error instanceof FetchError ? refusalFor(envelope, error) : error;
  });
  if (fetched.uri !== uri)
    throw new Refusal(401, `The actor ${uri} gives another id, ${fetched.uri}`);
  const byFetchedKey = await verify(app, fetched, envelope);
  if (!byFetchedKey) throw invalid(envelope);
  return { ...byFetchedKey, actor: await saveRemoteActor(app, fetched) };
}
