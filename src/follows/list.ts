import { type Actor, toActor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { type Listed, newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { raw, type Sql, sql } from "../platform/db/sql.ts";

/** The actors that the rows `r` of a table name in `column`, in the order of those rows' ids. */
export async function listActorsIn(
  app: App,
  table: string,
  column: string,
  condition: Sql,
  page: PageRequest,
): Promise<Listed<Actor>[]> {
  const rows = await app.db.all(sql`
    SELECT a.*, r.id AS cursor FROM ${raw(table)} r CROSS JOIN actors a ON a.id = r.${raw(column)}
    WHERE ${condition} AND NOT a.hidden ${pageClause("r.id", page)}`);
  return newestFirst(rows, page).map(({ cursor, ...row }) => ({
    cursor: String(cursor),
    item: toActor(row),
  }));
}

export function listFollowers(
  app: App,
  actor: Actor,
  page: PageRequest,
  state: "accepted" | "pending" = "accepted",
): Promise<Listed<Actor>[]> {
  const condition = sql`r.followee_id = ${actor.id} AND r.state = ${state}`;
  return listActorsIn(app, "follows", "follower_id", condition, page);
}

export function listFollowing(app: App, actor: Actor, page: PageRequest): Promise<Listed<Actor>[]> {
  const condition = sql`r.follower_id = ${actor.id} AND r.state = 'accepted'`;
  return listActorsIn(app, "follows", "followee_id", condition, page);
}

/** As in Mastodon. Apps ask for the count at every start. */
const REQUESTS_COUNTED = 40;

export async function countFollowRequests(app: App, actor: Actor): Promise<number> {
  const count = sql`SELECT count(*) FROM (
    SELECT 1 FROM follows WHERE followee_id = ${actor.id} AND state = 'pending' LIMIT ${REQUESTS_COUNTED})`;
  return (await app.db.value<number>(count)) ?? 0;
}
