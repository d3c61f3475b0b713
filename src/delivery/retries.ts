import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, empty, type Sql, sql } from "../platform/db/sql.ts";
import { type Change, commit, type Task } from "../platform/work/change.ts";
import { enqueueRetries, scheduleRetries } from "./deliver.ts";
import type { Retry, Setback } from "./failures.ts";
import { gatekeeper, loadFailingHosts } from "./hosts.ts";

const RETRIES_AT_A_TIME = 300;

export interface Delivery {
  id: string;
  inbox: string;
  host: string;
  /** The activity's id. */
  activity: string;
  type: string;
  state: "retrying" | "failed";
  attempts: number;
  lastStatus: number | null;
  lastError: string | null;
  nextAttemptAt: number | null;
}

export function listDeliveries(
  app: App,
  page: PageRequest,
  filter: { state?: string | undefined; host?: string | undefined } = {},
): Promise<Delivery[]> {
  return app.db.all<Delivery>(sql`
    SELECT d.*, o.activity, o.type FROM deliveries d JOIN outbox o ON o.id = d.outbox_id WHERE 1
      ${filter.state ? sql`AND d.state = ${filter.state}` : empty}
      ${filter.host ? sql`AND d.host = ${filter.host}` : empty}
      ${pageClause("d.id", page)}`);
}

/** Hands due retries to tasks. True if more may be waiting. */
async function enqueueDue(change: Change, forced: boolean): Promise<boolean> {
  const { app } = change;
  const due = await app.db.all<Retry & { id: string }>(sql`
    SELECT id, outbox_id AS outbox, inbox, attempts FROM deliveries
    WHERE state = 'retrying' AND queued = 0 AND next_attempt_at <= ${Date.now()}
    ORDER BY next_attempt_at LIMIT ${RETRIES_AT_A_TIME}`);
  if (due.length === 0) return false;

  // Holding back here, rather than in the consumer, spends no queue message on a host that is down.
  const inboxes = due.map(({ inbox }) => new URL(inbox));
  const hold = gatekeeper(app, forced ? new Map() : await loadFailingHosts(app, inboxes));
  const held: Setback[] = [];
  const ready: typeof due = [];
  for (const retry of due) {
    const failure = hold(retry.inbox, retry.attempts);
    if (failure) held.push({ ...retry, ...failure });
    else ready.push(retry);
  }

  // A task for a row that has moved on would drop it, and leave it marked as queued for ever.
  change.require(sql`NOT EXISTS (
    SELECT 1 FROM json_each(${due.map(({ id, attempts }) => ({ id, attempts }))})
    CROSS JOIN deliveries d ON d.id = value ->> 'id'
    WHERE d.queued OR d.attempts <> value ->> 'attempts')`);
  change.add(sql`UPDATE deliveries SET queued = 1 WHERE id IN ${each(ready.map(({ id }) => id))}`);
  enqueueRetries(change, ready, forced);
  scheduleRetries(change, held);
  return due.length === RETRIES_AT_A_TIME;
}

/** Works through the due retries a page at a time. */
export const retryDue: Task<{ forced: boolean }> = {
  kind: "retry-due",
  async run(change, { forced }) {
    if (await enqueueDue(change, forced)) change.enqueue(retryDue, { forced });
  },
};

export async function sweepRetries(app: App): Promise<void> {
  await commit(app, async (change) => {
    if (await enqueueDue(change, false)) change.enqueue(retryDue, { forced: false });
  });
}

/** Tries deliveries again now, whether they were waiting or had given up. All, if none is named. */
export async function retryDeliveries(
  app: App,
  { ids, host }: { ids?: string[] | undefined; host?: string | undefined },
): Promise<number> {
  const chosen: Sql = sql`
    ${ids ? sql`id IN ${each(ids)}` : sql`1`} ${host ? sql`AND host = ${host}` : empty}`;
  const count =
    (await app.db.value<number>(sql`SELECT count(*) FROM deliveries WHERE ${chosen}`)) ?? 0;
  if (count === 0) return 0;
  await commit(app, (change) => {
    change.add(sql`
      UPDATE deliveries SET state = 'retrying', queued = 0, next_attempt_at = ${Date.now()}
      WHERE ${chosen}`);
    change.enqueue(retryDue, { forced: true });
  });
  return count;
}
