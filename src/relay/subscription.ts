import { type Actor, toActor } from "../accounts/actor.ts";
import { RELAY_ACTOR } from "../activitypub/system-actors.ts";
import { PUBLIC } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";

/** `mastodon` follows the public collection. `litepub` follows the relay, and is followed back. */
export type RelayStyle = "mastodon" | "litepub";

export interface Subscription {
  id: string;
  actor: Actor;
  style: RelayStyle;
  state: "pending" | "accepted";
  followUri: string | null;
  followedAt: number;
}

export function isRelayOn(app: App): boolean {
  return app.config.relay !== "off";
}

export function relayUri(app: App): string {
  return app.origin + RELAY_ACTOR.path;
}

/** The style that a Follow of `object` asks for. Null if it is not for the relay. */
export function styleOf(app: App, object: string | null | undefined): RelayStyle | null {
  if (object === PUBLIC) return "mastodon";
  return object === relayUri(app) ? "litepub" : null;
}

/** `rest` follows `WHERE`, and calls the subscription `s` and its actor `a`. */
export async function selectSubscriptions(app: App, rest: Sql): Promise<Subscription[]> {
  const rows = await app.db.all<Omit<Subscription, "actor"> & { subscriptionId: string }>(sql`
    SELECT a.*, s.id AS subscription_id, s.style, s.state, s.follow_uri, s.followed_at
    FROM relay_subscriptions s CROSS JOIN actors a ON a.id = s.actor_id WHERE ${rest}`);
  return rows.map(({ subscriptionId: id, style, state, followUri, followedAt, ...actor }) => ({
    id,
    actor: toActor(actor),
    style,
    state,
    followUri,
    followedAt,
  }));
}

export async function findSubscription(app: App, id: string): Promise<Subscription | null> {
  return (await selectSubscriptions(app, sql`s.id = ${id}`))[0] ?? null;
}

export async function findSubscriptionOf(app: App, actor: Actor): Promise<Subscription | null> {
  return (await selectSubscriptions(app, sql`s.actor_id = ${actor.id}`))[0] ?? null;
}

/** The subscription is still as it was read: a twin of this change has not got there first. */
export function isUnchanged({ id, state, followUri }: Subscription): Sql {
  return sql`EXISTS (SELECT 1 FROM relay_subscriptions
    WHERE id = ${id} AND state = ${state} AND follow_uri IS ${followUri})`;
}
