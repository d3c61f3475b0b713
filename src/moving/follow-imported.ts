import { type Actor, findActor } from "../accounts/actor.ts";
import { resolveHandle } from "../accounts/resolve.ts";
import { parseHandle } from "../activitypub/webfinger.ts";
import { follow } from "../follows/start.ts";
import type { App } from "../platform/app.ts";
import { each, rowDecoder, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { FetchError } from "../platform/net/fetch.ts";
import { HOUR } from "../platform/time.ts";
import { type Change, commit, type Task } from "../platform/work/change.ts";

/** Each takes up to ten of the invocation's 50 queries, and a signature. */
const ROWS_AT_A_TIME = 4;
const TRIES = 3;
const WAIT = HOUR;

interface ImportedRow {
  handle: string;
  showBoosts: boolean;
  notify: boolean;
  attempts: number;
}

const toRow = rowDecoder<ImportedRow>({ flags: ["showBoosts", "notify"] });

/** The try is counted before it is made, so a row that kills its invocation cannot stop the rest. */
async function claimRows(app: App, accountId: string, limit: number): Promise<ImportedRow[]> {
  const now = Date.now();
  const rows = await app.db.write(sql`
    UPDATE follow_imports SET attempts = attempts + 1, due_at = ${now + WAIT}
    WHERE account_id = ${accountId} AND handle IN (
      SELECT handle FROM follow_imports WHERE account_id = ${accountId} AND due_at <= ${now}
      ORDER BY due_at LIMIT ${limit})
    RETURNING handle, show_boosts, notify, attempts`);
  return rows.map(toRow);
}

async function followRow(app: App, account: Actor, row: ImportedRow): Promise<void> {
  insist(row.attempts <= TRIES, "The Worker could not finish looking it up; see its log");
  insist(!account.hidden, "A suspended account cannot follow");
  const handle = parseHandle(row.handle);
  insist(handle, "It is not a handle");
  const followee = await resolveHandle(app, handle);
  insist(followee.movedTo === null, `The account has moved to ${followee.movedTo}`);
  const { showBoosts, notify } = row;
  await commit(app, (change) => follow(change, account, followee, { showBoosts, notify }));
}

/** False if it is not followed. Then it stays, to be tried again or to be listed with its cause. */
async function tryRow(change: Change, account: Actor, row: ImportedRow): Promise<boolean> {
  try {
    await followRow(change.app, account, row);
    return true;
  } catch (error) {
    if (!(error instanceof FetchError || error instanceof Refusal)) throw error;
    if (error instanceof FetchError && error.isTemporary && row.attempts < TRIES) return false;
    change.add(sql`
      UPDATE follow_imports SET due_at = NULL, cause = ${error.message}
      WHERE account_id = ${account.id} AND handle = ${row.handle}`);
    return false;
  }
}

function subjectOf(accountId: string): string {
  return `follows of ${accountId}`;
}

/** Follows a few rows, and enqueues itself for the next. One runs for an account at a time. */
export const followImported: Task<{ account: string }> = {
  kind: "follow-imported",
  async run(change, { account: id }, { interrupted }) {
    const { app } = change;
    const account = await findActor(app, id);
    if (!account) return;
    const done: string[] = [];
    for (const row of await claimRows(app, id, interrupted ? 1 : ROWS_AT_A_TIME)) {
      if (await tryRow(change, account, row)) done.push(row.handle);
    }
    change.add(
      sql`DELETE FROM follow_imports WHERE account_id = ${id} AND handle IN ${each(done)}`,
    );
    const next = await app.db.value<number>(sql`
      SELECT due_at FROM follow_imports
      WHERE account_id = ${id} AND due_at IS NOT NULL AND handle NOT IN ${each(done)}
      ORDER BY due_at LIMIT 1`);
    if (next === null) return;
    const delay = Math.max(next - Date.now(), 0);
    change.enqueue(followImported, { account: id }, { delay, subject: subjectOf(id) });
  },
};

export function startFollowing(change: Change, { id }: Actor): void {
  change.add(sql`DELETE FROM tasks WHERE subject = ${subjectOf(id)}`);
  change.enqueue(followImported, { account: id }, { subject: subjectOf(id) });
}

export function forgetImport(change: Change, { id }: Actor): void {
  change.add(sql`DELETE FROM follow_imports WHERE account_id = ${id}`);
}
