// A server joins or leaves.

import type { Actor } from "../accounts/actor.ts";
import { bury, requireUnburied } from "../activitypub/tombstones.ts";
import { assignments, columnsAndValues, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { pinOrigin } from "../platform/origin.ts";
import { HOUR } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";
import { subscriptionRequested } from "./events.ts";
import { answer, followBack, withdrawAnswer } from "./handshake.ts";
import { acceptSubscription, endSubscription } from "./subscribers.ts";
import {
  findSubscriptionOf,
  isRelayOn,
  isUnchanged,
  type RelayStyle,
  type Subscription,
  styleOf,
} from "./subscription.ts";

/** Another relay answers each Follow with one of its own, and the two would never stop. */
const FOLLOW_BACK_PAUSE = HOUR;

type Request = Pick<Subscription, "style" | "followUri" | "followedAt">;

async function start(change: Change, actor: Actor, request: Request): Promise<void> {
  const row = { ...request, id: newId(), state: "pending" as const };
  pinOrigin(change);
  change.require(sql`NOT EXISTS (SELECT 1 FROM relay_subscriptions WHERE actor_id = ${actor.id})`);
  change.add(
    sql`INSERT INTO relay_subscriptions ${columnsAndValues({ ...row, actorId: actor.id })}`,
  );
  let waits = change.app.config.relay === "approve";
  const hold = (): void => {
    waits = true;
  };
  await change.emit(subscriptionRequested, { id: row.id, actor, style: row.style, hold });
  if (!waits) await acceptSubscription(change, { ...row, actor });
}

/** Its server has lost our Accept, or the Undo of the earlier Follow is still on its way. */
async function renew(change: Change, before: Subscription, request: Request): Promise<void> {
  change.require(isUnchanged(before));
  bury(change, before.actor.id, before.followUri);
  change.add(sql`UPDATE relay_subscriptions SET ${assignments(request)} WHERE id = ${before.id}`);
  if (before.state === "pending") return;
  const renewed = { ...before, ...request };
  await answer(change, renewed, "Accept");
  if (before.style !== request.style || request.followedAt > before.followedAt + FOLLOW_BACK_PAUSE)
    await followBack(change, renewed);
}

/** A Follow of the public collection or of the relay actor. Ignored while the relay is off. */
export async function receiveSubscription(
  change: Change,
  actor: Actor,
  style: RelayStyle,
  followUri: string | null,
): Promise<void> {
  if (!isRelayOn(change.app)) return;
  const existing = await findSubscriptionOf(change.app, actor);
  if (followUri !== null && existing?.followUri === followUri) return;
  requireUnburied(change, actor.id, followUri);
  const request = { style, followUri, followedAt: Date.now() };
  await (existing ? renew(change, existing, request) : start(change, actor, request));
}

/** Ends only `actor`'s own subscription. `followed` is the object of the Follow, if that was embedded. */
export async function receiveUnsubscription(
  change: Change,
  actor: Actor,
  followUri: string | null,
  followed: string | null,
): Promise<void> {
  const subscription = await findSubscriptionOf(change.app, actor);
  if (!subscription) return;
  const isNamed = followUri !== null && followUri === subscription.followUri;
  if (!isNamed && styleOf(change.app, followed) !== subscription.style) return;
  await endSubscription(change, subscription);
  await withdrawAnswer(change, subscription);
}
