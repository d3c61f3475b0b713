// Lists of actors that only the account concerned may see.

import { type Actor, findActor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import type { Listed, PageRequest } from "../platform/db/paging.ts";
import { each, sql } from "../platform/db/sql.ts";
import { listActorsIn } from "./list.ts";
import { blocks, followedBy, follows, mutes } from "./relationships.ts";

const FAMILIAR_SHOWN = 10;

export function listBlocked(app: App, actor: Actor, page: PageRequest): Promise<Listed<Actor>[]> {
  return listActorsIn(app, "blocks", "target_id", sql`r.actor_id = ${actor.id}`, page);
}

export function listMuted(app: App, actor: Actor, page: PageRequest): Promise<Listed<Actor>[]> {
  const condition = sql`r.actor_id = ${actor.id} AND ${mutes(actor.id, sql`r.target_id`)}`;
  return listActorsIn(app, "mutes", "target_id", condition, page);
}

/** When the actor's mutes of the actors `ids` end, by id. Null for one that lasts until it is undone. */
export async function muteEndsOf(
  app: App,
  actor: Actor,
  ids: string[],
): Promise<Map<string, number | null>> {
  const rows = await app.db.all<{ targetId: string; expiresAt: number | null }>(
    sql`SELECT target_id, expires_at FROM mutes WHERE actor_id = ${actor.id} AND target_id IN ${each(ids)}`,
  );
  return new Map(rows.map(({ targetId, expiresAt }) => [targetId, expiresAt]));
}

/** Followers of the actor `id` whom the viewer follows. */
export async function listFamiliarFollowers(app: App, viewer: Actor, id: string): Promise<Actor[]> {
  // Either list may be a crowd, so the shorter is read. The `+` keeps SQLite off the longer.
  const isBetterKnown = ((await findActor(app, id))?.followersCount ?? 0) > viewer.followingCount;
  const isFamiliar = isBetterKnown
    ? sql`+r.state = 'accepted' AND r.follower_id IN (${followedBy(viewer.id)})`
    : sql`r.state = 'accepted' AND ${follows(viewer.id, sql`r.follower_id`)}`;
  const condition = sql`r.followee_id = ${id} AND ${isFamiliar} AND NOT ${blocks(id, viewer.id)}`;
  const page = { limit: FAMILIAR_SHOWN };
  const listed = await listActorsIn(app, "follows", "follower_id", condition, page);
  return listed.map(({ item }) => item);
}
