import type { Actor } from "../accounts/actor.ts";
import type { OutgoingActivity } from "../activitypub/write.ts";
import { present } from "../activitypub/write.ts";
import type { App } from "../platform/app.ts";
import { rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import { defineEvent } from "../platform/work/events.ts";

export interface Follow {
  id: string;
  followerId: string;
  followeeId: string;
  /** The Follow activity's id. */
  uri: string | null;
  /** `dormant`: accepted, but the follower's inbox is gone. */
  state: "pending" | "accepted" | "dormant";
  showBoosts: boolean;
  /** The follower is notified of each post. */
  notify: boolean;
}

export interface Pair {
  follower: Actor;
  followee: Actor;
}

export const followRequested = defineEvent<Pair>("follow requested");
export const followStarted = defineEvent<Pair>("follow started");
/** The followee has moved, and its successor is followed instead. Comes before `followEnded`. */
export const followMoved = defineEvent<Pair & { successor: Actor }>("follow moved");
/** A follow, or a request for one, is over. */
export const followEnded = defineEvent<Pair & { follow: Follow }>("follow ended");

const toFollow = rowDecoder<Follow>({ flags: ["showBoosts", "notify"] });

export function between({ follower, followee }: Pair): Sql {
  return sql`follower_id = ${follower.id} AND followee_id = ${followee.id}`;
}

export async function findFollow(app: App, pair: Pair): Promise<Follow | null> {
  const row = await app.db.first(sql`SELECT * FROM follows WHERE ${between(pair)}`);
  return row && toFollow(row);
}

/** The follow is still as it was read: a twin of this change has not got there first. */
export function isUnchanged(pair: Pair, follow: Follow | null): Sql {
  return follow === null
    ? sql`NOT EXISTS (SELECT 1 FROM follows WHERE ${between(pair)})`
    : sql`EXISTS (SELECT 1 FROM follows
        WHERE ${between(pair)} AND uri IS ${follow.uri} AND state = ${follow.state})`;
}

/** The Follow as it is embedded in an Accept or a Reject. */
export function writeFollow({ follower, followee }: Pair, uri: string | null): JsonObject {
  return present({ id: uri, type: "Follow", actor: follower.uri, object: followee.uri });
}

export function writeOwnFollow(pair: Pair, uri: string): OutgoingActivity {
  return { ...writeFollow(pair, uri), id: uri, type: "Follow", to: [pair.followee.uri] };
}

/** Each message about a follow makes the one before it void. */
export function topicOf({ follower, followee }: Pair): string {
  return `follow ${follower.id} ${followee.id}`;
}
