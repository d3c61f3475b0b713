import { type Actor, findActorByUri, findLocalActor } from "../../accounts/actor.ts";
import { type Arrival, activityReceived } from "../../accounts/arrival.ts";
import { markDeleted } from "../../accounts/delete.ts";
import { signerOf } from "../../accounts/signer.ts";
import { readActivity } from "../../activitypub/read/activity.ts";
import { claimedHttpSignature } from "../../activitypub/signatures/claims.ts";
import type { WireActivity } from "../../activitypub/types.ts";
import { wakeFollowers } from "../../follows/dormancy.ts";
import type { App } from "../../platform/app.ts";
import { found, Refusal } from "../../platform/errors.ts";
import { isJsonObject, parseJson } from "../../platform/json.ts";
import { isSameHost } from "../../platform/net/addresses.ts";
import { JSON_LIMIT, readBody } from "../../platform/net/body.ts";
import { isLocalUri } from "../../platform/origin.ts";
import { rateLimit } from "../../platform/rate-limit.ts";
import { commit } from "../../platform/work/change.ts";
import { traceInbound } from "../../traces/activities.ts";
import { refuseBlocked } from "../access.ts";
import { ActorGone, type Authentic, authenticate, type Envelope, isHttp } from "./authenticate.ts";
import { dispatch, needsObject } from "./dispatch.ts";
import { checkObjectCount, furtherParts } from "./parts.ts";

const activities = rateLimit(1200, "activities from one server");

async function readEnvelope(request: Request): Promise<Envelope> {
  const body = await readBody(request, JSON_LIMIT);
  const document = parseJson(body);
  const activity = isJsonObject(document) ? readActivity(document) : null;
  if (!activity)
    throw new Refusal(
      400,
      "The body must be an activity: an object with a type and an actor's URL",
    );
  if (activity.object === null && needsObject(activity.type)) {
    throw new Refusal(400, `An activity of the type ${activity.type} needs an object`);
  }
  checkObjectCount(activity);
  return { request, body, activity, checks: [] };
}

async function findInboxOwner(app: App, username: string | undefined): Promise<Actor | null> {
  if (username === undefined) return null;
  const owner = found(await findLocalActor(app, username), "Account");
  if (owner.deletedAt !== null) throw new Refusal(410, "This account has been deleted");
  return owner;
}

function isOwnDeletion({ type, object, actor }: WireActivity): boolean {
  return type === "Delete" && object?.uri === actor;
}

function toArrival(
  app: App,
  envelope: Envelope,
  authentic: Authentic,
  inboxOwner: Actor | null,
): Arrival {
  const { actor, activity, mechanism } = authentic;
  const firstHand = isHttp(mechanism);
  // An id on another host is not the actor's to use, and could shut out its real owner.
  const isForeignId =
    activity.uri !== null && /^http/i.test(activity.uri) && !isSameHost(activity.uri, actor.uri);
  return {
    activity: isForeignId ? { ...activity, uri: null } : activity,
    actor,
    firstHand,
    inboxOwner,
    courier: async () => (firstHand ? actor : signerOf(app, envelope.request, envelope.body)),
    text: () => new TextDecoder().decode(envelope.body),
  };
}

async function take(app: App, envelope: Envelope, username: string | undefined): Promise<void> {
  const { request, activity } = envelope;
  if (isLocalUri(app, activity.actor))
    throw new Refusal(401, "An account of this server cannot post to its inboxes");
  const { host } = new URL(activity.actor);
  activities.check(app, host);
  const [stored, inboxOwner] = await Promise.all([
    findActorByUri(app, activity.actor),
    findInboxOwner(app, username),
    refuseBlocked(app, [activity.actor, claimedHttpSignature(request)?.keyId]),
  ]);
  if (stored?.suspended) throw new Refusal(403, "This account is suspended here");

  let authentic: Authentic;
  try {
    authentic = await authenticate(app, envelope, stored);
  } catch (error) {
    if (!(error instanceof ActorGone && isOwnDeletion(activity))) throw error;
    // It cannot be verified, but the fetch that failed has confirmed it.
    if (stored) await commit(app, (change) => markDeleted(change, stored));
    return;
  }
  const arrival = toArrival(app, envelope, authentic, inboxOwner);
  // Counted only now, and apart if anyone could have repeated it, so that nobody can use up
  // another server's allowance.
  activities.spend(app, arrival.firstHand ? host : `forwarded ${host}`);
  if (arrival.actor.deletedAt !== null) return;
  if (arrival.firstHand) await wakeFollowers(app, arrival.actor);
  await commit(app, async (change) => {
    await dispatch(change, arrival);
    await change.emit(activityReceived, arrival);
  });
  for (const part of await furtherParts(app, arrival))
    await commit(app, (change) => dispatch(change, { ...arrival, activity: part }));
}

/** A `202` means that all the activity causes is stored. Each of its objects counts whole or not at all. */
export async function receive(app: App, request: Request, username?: string): Promise<Response> {
  const envelope = await readEnvelope(request);
  const trace = (status: number, error: string | null): void =>
    traceInbound(app, envelope.activity, { status, error, signatures: envelope.checks });
  try {
    await take(app, envelope, username);
  } catch (error) {
    if (error instanceof Refusal) trace(error.status, error.message);
    throw error;
  }
  trace(202, null);
  return new Response(null, { status: 202 });
}
