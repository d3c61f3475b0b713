import { type Actor, sharedInboxOf } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";

function setDormant(inboxes: string[], dormant: boolean): Sql[] {
  const behind = sql`coalesce(shared_inbox, inbox) IN ${each(inboxes)}`;
  const [from, to] = dormant ? ["accepted", "dormant"] : ["dormant", "accepted"];
  return [
    sql`UPDATE follows SET state = ${to}
      WHERE follower_id IN (SELECT id FROM actors WHERE ${behind}) AND state = ${from}`,
    sql`UPDATE actors SET dormant = ${dormant} WHERE ${behind} AND dormant <> ${dormant}`,
  ];
}

/** The followers behind an inbox that answered 410 are neither counted nor sent to. */
export function lullFollowers(change: Change, inboxes: string[]): void {
  change.add(...setDormant(inboxes, true));
}

/** Hearing from one actor shows that its inbox is back, for all who share it. */
export async function wakeFollowers(app: App, actor: Actor): Promise<void> {
  if (actor.dormant) await app.db.batch(setDormant([sharedInboxOf(actor)], false));
}
