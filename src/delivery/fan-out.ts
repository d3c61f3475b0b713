import { keysOf } from "../activitypub/keys.ts";
import { seal } from "../activitypub/signatures/seal.ts";
import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import type { Task } from "../platform/work/change.ts";
import { enqueueBatches } from "./deliver.ts";
import { findOutboxEntry } from "./outbox.ts";

/** One `sendBatch` takes 100 messages: these, and the one for the next page. */
const BATCHES_PER_PAGE = 99;
const INBOXES_PER_PAGE = 1000;

interface FanOut {
  outbox: string;
  forwardable?: boolean;
  /** The last inbox of the page before. */
  after?: string;
}

/** Steps from each distinct inbox to the next, so it reads a row per server, not per follower. */
async function followerInboxes(
  app: App,
  actorId: string,
  after: string,
  limit: number,
): Promise<string[]> {
  const next = (previous: Sql | string): Sql => sql`
    SELECT min(inbox) FROM follows INDEXED BY follows_by_inbox
    WHERE followee_id = ${actorId} AND state = 'accepted' AND inbox > ${previous}`;
  const list = await app.db.value<string>(sql`
    WITH RECURSIVE page (url) AS (
      ${next(after)}
      UNION ALL
      SELECT (${next(sql`page.url`)}) FROM page WHERE url IS NOT NULL LIMIT ${limit}
    )
    SELECT json_group_array(url) FROM page WHERE url IS NOT NULL`);
  return JSON.parse(list ?? "[]") as string[];
}

/** Turns one page of an outbox entry's audience into batches, and enqueues itself for the next. */
export const fanOut: Task<FanOut> = {
  kind: "fan-out",

  async run(change, { outbox, forwardable, after }, { interrupted }) {
    const { app } = change;
    const entry = await findOutboxEntry(app, outbox);
    if (!entry) return;
    const { followersOf, inboxes: named = [] } = entry.audience;
    const limit = Math.min(app.config.deliveryBatch * BATCHES_PER_PAGE, INBOXES_PER_PAGE);
    // Canonicalising is the dearest step of all. If a try was killed, the next goes without.
    const sealer = forwardable && !interrupted ? entry.sender : null;
    const [followers, keys] = await Promise.all([
      followersOf === undefined ? [] : followerInboxes(app, followersOf, after ?? "", limit),
      sealer === null ? null : keysOf(app, sealer),
    ]);

    const isNamed = new Set(named);
    const inboxes = [
      ...(after === undefined ? named : []),
      ...followers.filter((inbox) => !isNamed.has(inbox)),
    ];
    if (keys && inboxes.length > 0) {
      const sealed = await seal(app, JSON.parse(entry.body) as JsonObject, keys);
      change.add(sql`UPDATE outbox SET body = ${JSON.stringify(sealed)} WHERE id = ${outbox}`);
    }
    enqueueBatches(change, outbox, inboxes);
    const last = followers[limit - 1];
    if (last !== undefined) change.enqueue(fanOut, { outbox, after: last }, { subject: outbox });
  },
};

/** Whether a message of this sender still has followers to page through. */
export async function isFanningOut(app: App, sender: string): Promise<boolean> {
  const task = await app.db.first(sql`
    SELECT 1 FROM tasks JOIN outbox ON outbox.id = tasks.subject
    WHERE tasks.kind = ${fanOut.kind} AND outbox.sender = ${sender} LIMIT 1`);
  return task !== null;
}
