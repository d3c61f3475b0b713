import { type Actor, toActor } from "../accounts/actor.ts";
import { follows } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import type { Change } from "../platform/work/change.ts";
import { listTimeline } from "../timelines/names.ts";
import { concerns } from "../timelines/replies.ts";
import { addRecentPosts, removePostsOf } from "../timelines/write.ts";
import type { List } from "./lists.ts";

const MEMBERS_AT_A_TIME = 100;

/** Whether the list `l` shows the post `p`, as far as that is a reply. */
export function passesRepliesPolicy(): Sql {
  const owner = sql`l.account_id`;
  return concerns(
    owner,
    (id) => sql`l.replies_policy = 'followed' AND ${follows(owner, id)}
      OR l.replies_policy = 'list'
        AND EXISTS (SELECT 1 FROM list_members WHERE list_id = l.id AND actor_id = ${id})`,
  );
}

function checkCount(ids: string[]): void {
  insist(
    ids.length >= 1 && ids.length <= MEMBERS_AT_A_TIME,
    `account_ids must name from 1 to ${MEMBERS_AT_A_TIME} accounts`,
  );
}

/** Selects those of `ids` that are neither the owner, nor followed, nor asked to be followed. */
function strangersAmong({ accountId }: List, ids: string[]): Sql {
  return sql`SELECT value FROM json_each(${ids}) WHERE value <> ${accountId}
    AND NOT EXISTS (SELECT 1 FROM follows WHERE follower_id = ${accountId} AND followee_id = value)`;
}

/** All of them or none. One that is a member already stays one. */
export async function addMembers(change: Change, list: List, ids: string[]): Promise<void> {
  checkCount(ids);
  const strangers = strangersAmong(list, ids);
  const stranger = await change.app.db.value<string>(strangers);
  insist(stranger === null, `Follow the account ${stranger} before adding it to a list`);
  change.require(
    sql`NOT EXISTS (${strangers}) AND EXISTS (SELECT 1 FROM lists WHERE id = ${list.id})`,
  );
  change.add(sql`
    INSERT OR IGNORE INTO list_members (list_id, actor_id) SELECT ${list.id}, value FROM json_each(${ids})`);
  const passes = sql`(SELECT ${passesRepliesPolicy()} FROM lists l WHERE l.id = ${list.id})`;
  for (const id of ids) addRecentPosts(change, listTimeline(list.id), { id }, passes);
}

export function removeMembers(change: Change, list: Pick<List, "id">, ids: string[]): void {
  checkCount(ids);
  change.add(sql`DELETE FROM list_members WHERE list_id = ${list.id} AND actor_id IN ${each(ids)}`);
  for (const id of ids) removePostsOf(change, listTimeline(list.id), { id });
}

/** In the order of their ids. */
export async function listMembers(app: App, list: List, page: PageRequest): Promise<Actor[]> {
  const rows = await app.db.all(sql`
    SELECT a.* FROM list_members m CROSS JOIN actors a ON a.id = m.actor_id
    WHERE m.list_id = ${list.id} AND NOT a.hidden ${pageClause("m.actor_id", page)}`);
  return newestFirst(rows, page).map(toActor);
}
