import { seal } from "../activitypub/signatures/seal.ts";
import { type App, onceAnInvocation } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import type { Task } from "../platform/work/change.ts";
import { enqueueBatches } from "./deliver.ts";
import { findOutboxEntry } from "./outbox.ts";

/** One `sendBatch` takes 100 messages: these, and the one for the next page. */
const BATCHES_PER_PAGE = 99;
/** A page is one D1 value, which ends at 2 MB, and an inbox's URL may take 2 KB. */
const INBOXES_PER_PAGE = 750;

interface FanOut {
  outbox: string;
  followersOf?: string | undefined;
  forwardable?: boolean;
  /** The last inbox of the page before. */
  after?: string;
}

function pageSize(app: App): number {
  return Math.min(app.config.deliveryBatch * BATCHES_PER_PAGE, INBOXES_PER_PAGE);
}

/** Steps from each distinct inbox to the next, so it reads a row per server, not per follower. */
async function followerInboxes(app: App, { followersOf, after = "" }: FanOut): Promise<string[]> {
  if (followersOf === undefined) return [];
  const next = (previous: Sql | string): Sql => sql`
    SELECT min(inbox) FROM follows INDEXED BY follows_by_inbox
    WHERE followee_id = ${followersOf} AND state = 'accepted' AND inbox > ${previous}`;
  const list = await app.db.value<string>(sql`
    WITH RECURSIVE page (url) AS (
      ${next(after)}
      UNION ALL
      SELECT (${next(sql`page.url`)}) FROM page WHERE url IS NOT NULL LIMIT ${pageSize(app)}
    )
    SELECT json_group_array(url) FROM page WHERE url IS NOT NULL`);
  return JSON.parse(list ?? "[]") as string[];
}

const loadPage = onceAnInvocation((app, page: FanOut) =>
  Promise.all([findOutboxEntry(app, page.outbox), followerInboxes(app, page)]),
);

/** Turns one page of an outbox entry's audience into batches, and enqueues itself for the next. */
export const fanOut: Task<FanOut> = {
  kind: "fan-out",
  prefetch: loadPage,

  async run(change, page, { interrupted }) {
    const { app } = change;
    const [found, followers] = await loadPage(app, page);
    if (!found) return;
    const { entry, keys } = found;
    const { outbox, followersOf, forwardable, after } = page;
    const { inboxes: named = [] } = entry.audience;
    const isNamed = new Set(named);
    const inboxes = [
      ...(after === undefined ? named : []),
      ...followers.filter((inbox) => !isNamed.has(inbox)),
    ];
    // Canonicalising is the dearest step of all. If a try was killed, the next goes without.
    if (forwardable && keys && inboxes.length > 0 && !interrupted) {
      const sealed = await seal(app, JSON.parse(entry.body) as JsonObject, keys);
      change.add(sql`UPDATE outbox SET body = ${JSON.stringify(sealed)} WHERE id = ${outbox}`);
    }
    enqueueBatches(change, outbox, inboxes);
    const last = followers[pageSize(app) - 1];
    if (last !== undefined)
      change.enqueue(fanOut, { outbox, followersOf, after: last }, { subject: outbox });
  },
};

/** Whether a message of this sender still has followers to page through. */
export async function isFanningOut(app: App, sender: string): Promise<boolean> {
  const task = await app.db.first(sql`
    SELECT 1 FROM tasks JOIN outbox ON outbox.id = tasks.subject
    WHERE tasks.kind = ${fanOut.kind} AND outbox.sender = ${sender} LIMIT 1`);
  return task !== null;
}
