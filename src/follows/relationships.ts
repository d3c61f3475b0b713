import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { rowDecoder, type Sql, sql } from "../platform/db/sql.ts";

type Id = Sql | string;

export function blocks(actor: Id, target: Id): Sql {
  return sql`EXISTS (SELECT 1 FROM blocks WHERE actor_id = ${actor} AND target_id = ${target})`;
}

export function mutes(actor: Id, target: Id, what: "posts" | "notifications" = "posts"): Sql {
  return sql`EXISTS (SELECT 1 FROM mutes WHERE actor_id = ${actor} AND target_id = ${target}
    AND (notifications OR ${what === "posts"}) AND coalesce(expires_at > ${Date.now()}, 1))`;
}

/** Whether `actor` has blocked or muted `target`, and so wants none of its posts. */
export function shuns(actor: Id, target: Id): Sql {
  return sql`(${blocks(actor, target)} OR ${mutes(actor, target)})`;
}

export function follows(follower: Id, followee: Id): Sql {
  return sql`EXISTS (SELECT 1 FROM follows
    WHERE follower_id = ${follower} AND followee_id = ${followee} AND state = 'accepted')`;
}

/** Selects the ids of those whom `follower` follows. */
export function followedBy(follower: Id): Sql {
  return sql`SELECT followee_id FROM follows WHERE follower_id = ${follower} AND state = 'accepted'`;
}

export async function isBlockedEitherWay(app: App, one: Actor, other: Actor): Promise<boolean> {
  return Boolean(
    await app.db.value(sql`SELECT ${blocks(one.id, other.id)} OR ${blocks(other.id, one.id)}`),
  );
}

/** How the viewer stands with the actor `id`. */
export interface Relationship {
  id: string;
  following: boolean;
  requested: boolean;
  showBoosts: boolean;
  notify: boolean;
  followedBy: boolean;
  requestedBy: boolean;
  blocking: boolean;
  blockedBy: boolean;
  muting: boolean;
  mutingNotifications: boolean;
}

const toRelationship = rowDecoder<Relationship>({
  flags: [
    "following",
    "requested",
    "showBoosts",
    "notify",
    "followedBy",
    "requestedBy",
    "blocking",
    "blockedBy",
    "muting",
    "mutingNotifications",
  ],
});

/** In the order of `ids`, without those that name no actor. */
export async function relationshipsOf(
  app: App,
  viewer: Actor,
  ids: string[],
): Promise<Relationship[]> {
  const other = sql`a.id`;
  const rows = await app.db.all(sql`
    SELECT a.id, mine.state = 'accepted' AS following, mine.state = 'pending' AS requested,
      mine.show_boosts, mine.notify,
      theirs.state = 'accepted' AS followed_by, theirs.state = 'pending' AS requested_by,
      ${blocks(viewer.id, other)} AS blocking, ${blocks(other, viewer.id)} AS blocked_by,
      ${mutes(viewer.id, other)} AS muting,
      ${mutes(viewer.id, other, "notifications")} AS muting_notifications
    FROM json_each(${ids}) wanted CROSS JOIN actors a ON a.id = wanted.value
    LEFT JOIN follows mine ON mine.follower_id = ${viewer.id} AND mine.followee_id = a.id
    LEFT JOIN follows theirs ON theirs.follower_id = a.id AND theirs.followee_id = ${viewer.id}`);
  return rows.map(toRelationship);
}
