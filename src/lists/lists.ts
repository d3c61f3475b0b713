import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { assignments, columnsAndValues, rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import type { Change } from "../platform/work/change.ts";
import { checkLength } from "../posts/local/compose.ts";
import { withoutControls } from "../text/plain.ts";
import { listTimeline } from "../timelines/names.ts";

const LISTS_PER_ACCOUNT = 50;
const TITLE_LENGTH = 256;

/** Whose posts a member's reply must answer to be shown: anyone followed, a member, or nobody's. */
export const REPLIES_POLICIES = ["followed", "list", "none"] as const;

/** A timeline of some of the actors that an account follows. Only that account sees it. */
export interface List {
  id: string;
  accountId: string;
  title: string;
  repliesPolicy: (typeof REPLIES_POLICIES)[number];
  /** Its members' new posts stay out of the home timeline. */
  exclusive: boolean;
}

export type ListEdit = { [K in "title" | "repliesPolicy" | "exclusive"]?: List[K] | undefined };

const toList = rowDecoder<List>({ flags: ["exclusive"] });

async function selectLists(app: App, owner: Actor, condition: Sql): Promise<List[]> {
  const rows = await app.db.all(
    sql`SELECT * FROM lists WHERE account_id = ${owner.id} AND ${condition} ORDER BY id`,
  );
  return rows.map(toList);
}

export function listsOf(app: App, owner: Actor): Promise<List[]> {
  return selectLists(app, owner, sql`TRUE`);
}

export function listsWith(app: App, owner: Actor, memberId: string): Promise<List[]> {
  const isMember = sql`EXISTS (SELECT 1 FROM list_members WHERE list_id = id AND actor_id = ${memberId})`;
  return selectLists(app, owner, isMember);
}

export async function findList(app: App, owner: Actor, id: string): Promise<List | null> {
  return (await selectLists(app, owner, sql`id = ${id}`))[0] ?? null;
}

function edited(list: List, edit: ListEdit): List {
  const { repliesPolicy = list.repliesPolicy, exclusive = list.exclusive } = edit;
  const title = withoutControls(edit.title ?? list.title).trim();
  insist(title !== "", "A list needs a title");
  checkLength("The title", title, TITLE_LENGTH);
  return { ...list, title, repliesPolicy, exclusive };
}

export async function createList(change: Change, owner: Actor, edit: ListEdit): Promise<List> {
  const list = edited(
    { id: newId(), accountId: owner.id, title: "", repliesPolicy: "list", exclusive: false },
    edit,
  );
  const hasRoom = sql`(SELECT count(*) FROM lists WHERE account_id = ${owner.id}) < ${LISTS_PER_ACCOUNT}`;
  insist(
    await change.app.db.value(sql`SELECT ${hasRoom}`),
    `An account has at most ${LISTS_PER_ACCOUNT} lists`,
  );
  change.require(hasRoom);
  change.add(sql`INSERT INTO lists ${columnsAndValues(list)}`);
  return list;
}

export function editList(change: Change, before: List, edit: ListEdit): List {
  const list = edited(before, edit);
  const { title, repliesPolicy, exclusive } = list;
  change.add(
    sql`UPDATE lists SET ${assignments({ title, repliesPolicy, exclusive })} WHERE id = ${list.id}`,
  );
  return list;
}

export function deleteList(change: Change, { id }: List): void {
  change.add(
    sql`DELETE FROM timeline_entries WHERE timeline = ${listTimeline(id)}`,
    sql`DELETE FROM lists WHERE id = ${id}`,
  );
}
