// What has not arrived, summed up for the operator. A success leaves no row, so a message has
// arrived everywhere once nothing here names it.

import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, empty, type Sql, sql } from "../platform/db/sql.ts";
import { deliver } from "./deliver.ts";
import { fanOut } from "./fan-out.ts";
import type { FailingHost } from "./hosts.ts";
import type { Delivery } from "./retries.ts";

const SAMPLES_PER_TOPIC = 3;

/** Counts of inboxes. */
export interface Backlog {
  /** Not tried yet. */
  waiting: number;
  retrying: number;
  failed: number;
}

/** A row for each inbox that a message has not reached. A retry's task has its row in `deliveries`. */
function unfinished(): Sql {
  const afterScheme = sql`substr(inbox.value, instr(inbox.value, '//') + 2) || '/'`;
  return sql`(
    SELECT outbox_id, host, state, id, last_status, last_error FROM deliveries
    UNION ALL
    SELECT t.subject, substr(${afterScheme}, 1, instr(${afterScheme}, '/') - 1), 'waiting', '', NULL, NULL
    FROM tasks t CROSS JOIN outbox o ON o.id = t.subject, json_each(t.payload, '$.inboxes') inbox
    WHERE t.kind = ${deliver.kind} AND t.payload ->> 'attempts' IS NULL)`;
}

const COUNTS = sql`total(state = 'waiting') AS waiting, total(state = 'retrying') AS retrying,
  total(state = 'failed') AS failed`;

/** The messages whose inboxes are still being listed. */
function fanningOut(): Sql {
  return sql`FROM tasks t CROSS JOIN outbox o ON o.id = t.subject WHERE t.kind = ${fanOut.kind}`;
}

/** A message whose inboxes are not listed yet counts as one that is waiting. */
export async function countBacklog(app: App): Promise<Backlog> {
  const [counts, unlisted] = await Promise.all([
    app.db.first<Backlog>(sql`SELECT ${COUNTS} FROM ${unfinished()}`),
    app.db.value<number>(sql`SELECT count(*) ${fanningOut()}`),
  ]);
  const { waiting = 0, retrying = 0, failed = 0 } = counts ?? {};
  return { waiting: waiting + (unlisted ?? 0), retrying, failed };
}

export interface HostBacklog extends Backlog, Pick<Delivery, "host" | "lastStatus" | "lastError"> {
  /** Null unless its latest tries have all failed in a way that may pass. */
  failingSince: FailingHost["failingSince"] | null;
}

/** The hosts with the most failures first, each with its answer to the newest message that failed. */
export function listHostBacklogs(app: App, limit: number): Promise<HostBacklog[]> {
  // Beside `max`, SQLite takes the plain columns from the row that holds the maximum.
  return app.db.all<HostBacklog>(sql`
    SELECT u.host, ${COUNTS}, max(u.id) AS newest, u.last_status, u.last_error, f.failing_since
    FROM ${unfinished()} u LEFT JOIN failing_hosts f ON f.host = u.host
    GROUP BY u.host ORDER BY retrying + failed DESC, waiting DESC, u.host LIMIT ${limit}`);
}

export interface TopicBacklog extends Backlog {
  /** The first few of those that are retrying or have failed. */
  samples: Delivery[];
}

/** By topic, for those of `topics` that have a backlog. */
export async function findTopicBacklogs(
  app: App,
  topics: string[],
): Promise<Map<string, TopicBacklog>> {
  const chosen = sql`o.topic IN ${each(topics)}`;
  const [counts, unlisted, samples] = await Promise.all([
    app.db.all<Backlog & { topic: string }>(sql`
      SELECT o.topic, ${COUNTS} FROM ${unfinished()} u JOIN outbox o ON o.id = u.outbox_id
      WHERE ${chosen} GROUP BY o.topic`),
    app.db.all<{ topic: string }>(sql`SELECT o.topic ${fanningOut()} AND ${chosen}`),
    app.db.all<Delivery & { topic: string }>(sql`
      SELECT * FROM (
        SELECT d.*, o.activity, o.type, o.topic,
          row_number() OVER (PARTITION BY o.topic ORDER BY d.state, d.host) AS place
        FROM outbox o CROSS JOIN deliveries d ON d.outbox_id = o.id WHERE ${chosen})
      WHERE place <= ${SAMPLES_PER_TOPIC}`),
  ]);
  const backlogs = new Map<string, TopicBacklog>();
  for (const { topic, ...backlog } of counts) {
    backlogs.set(topic, { ...backlog, samples: samples.filter((row) => row.topic === topic) });
  }
  for (const { topic } of unlisted) {
    const backlog = backlogs.get(topic) ?? { waiting: 0, retrying: 0, failed: 0, samples: [] };
    backlogs.set(topic, { ...backlog, waiting: backlog.waiting + 1 });
  }
  return backlogs;
}

/** The deliveries about `topics` that are retrying or have failed, newest first. */
export function listDeliveriesAbout(
  app: App,
  topics: string[],
  page?: PageRequest,
): Promise<Delivery[]> {
  return app.db.all<Delivery>(sql`
    SELECT d.*, o.activity, o.type FROM outbox o CROSS JOIN deliveries d ON d.outbox_id = o.id
    WHERE o.topic IN ${each(topics)} ${page ? pageClause("d.id", page) : empty}`);
}
