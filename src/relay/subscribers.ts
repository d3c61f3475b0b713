// What the admin, or a hook, can see and decide about subscriptions.

import type { Actor } from "../accounts/actor.ts";
import { RELAY_ACTOR } from "../activitypub/system-actors.ts";
import { bury } from "../activitypub/tombstones.ts";
import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, empty, sql } from "../platform/db/sql.ts";
import { found, Refusal } from "../platform/errors.ts";
import { distinct } from "../platform/lists.ts";
import { type Change, perform } from "../platform/work/change.ts";
import { answer, followBack, unfollowBack } from "./handshake.ts";
import {
  findSubscription,
  isRelayOn,
  isUnchanged,
  type Subscription,
  selectSubscriptions,
} from "./subscription.ts";

/** Newest first, without those that are blocked or suspended. */
export function listSubscribers(
  app: App,
  page: PageRequest,
  { state }: { state?: Subscription["state"] | undefined } = {},
): Promise<Subscription[]> {
  return selectSubscriptions(
    app,
    sql`NOT a.hidden ${state ? sql`AND s.state = ${state}` : empty} ${pageClause("s.id", page)}`,
  );
}

export async function acceptSubscription(change: Change, pending: Subscription): Promise<void> {
  change.require(isUnchanged(pending));
  change.add(sql`UPDATE relay_subscriptions SET state = 'accepted' WHERE id = ${pending.id}`);
  await answer(change, pending, "Accept");
  await followBack(change, pending);
}

/** Whatever was waiting to be retried for the subscriber is given up too. */
export async function endSubscription(change: Change, subscription: Subscription): Promise<void> {
  const { id, actor, followUri } = subscription;
  change.require(isUnchanged(subscription));
  change.add(
    sql`DELETE FROM relay_subscriptions WHERE id = ${id}`,
    sql`DELETE FROM deliveries
      WHERE host = ${actor.host} AND inbox IN ${each(distinct([actor.inbox, actor.sharedInbox]))}
        AND (SELECT sender FROM outbox WHERE id = outbox_id) = ${RELAY_ACTOR.path}
        AND NOT EXISTS (SELECT 1 FROM relay_subscriptions s CROSS JOIN actors a ON a.id = s.actor_id
          WHERE a.host = ${actor.host})`,
  );
  bury(change, actor.id, followUri);
  await unfollowBack(change, subscription);
}

async function rejectSubscription(change: Change, subscription: Subscription): Promise<void> {
  await endSubscription(change, subscription);
  await answer(change, subscription, "Reject");
}

/**
 * Accepts or rejects a pending subscription, or with no verdict does what `RELAY` says.
 * One that has been decided or withdrawn in the meantime is left alone.
 */
export async function decideSubscription(
  change: Change,
  id: string,
  verdict: boolean | undefined,
): Promise<void> {
  const { app } = change;
  const subscription = await findSubscription(app, id);
  if (subscription?.state !== "pending" || !isRelayOn(app)) return;
  if (verdict === false) await rejectSubscription(change, subscription);
  else if (verdict || app.config.relay === "open") await acceptSubscription(change, subscription);
}

/** Again, it does nothing. */
export function approveSubscriber(app: App, id: string): Promise<Subscription> {
  return perform(app, async (change): Promise<Subscription> => {
    const subscription = found(await findSubscription(app, id), "Subscriber");
    if (!isRelayOn(app)) throw new Refusal(409, "The relay is off: set RELAY to open or approve");
    if (subscription.actor.hidden)
      throw new Refusal(409, "This subscriber is blocked or suspended");
    if (subscription.state === "pending") await acceptSubscription(change, subscription);
    return { ...subscription, state: "accepted" };
  });
}

/** Pending or accepted, it is sent a Reject. */
export function removeSubscriber(app: App, id: string): Promise<void> {
  return perform(app, async (change) =>
    rejectSubscription(change, found(await findSubscription(app, id), "Subscriber")),
  );
}

export function dropSubscribersAt(change: Change, goneInboxes: string[]): void {
  const gone = each(goneInboxes);
  change.add(sql`
    DELETE FROM relay_subscriptions WHERE EXISTS (
      SELECT 1 FROM actors a WHERE a.id = actor_id AND (inbox IN ${gone} OR shared_inbox IN ${gone}))`);
}

export function forgetSubscriber(change: Change, actor: Actor): void {
  change.add(sql`DELETE FROM relay_subscriptions WHERE actor_id = ${actor.id}`);
}
