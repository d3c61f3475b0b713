import { rsaSigner } from "../activitypub/keys.ts";
import { toPayload } from "../activitypub/signatures/signed-fetch.ts";
import { type App, onceAnInvocation } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { chunks, mapConcurrently } from "../platform/lists.ts";
import { log } from "../platform/log/logger.ts";
import { isBlocked, loadBlocks } from "../platform/net/blocked-hosts.ts";
import { SECOND } from "../platform/time.ts";
import type { Change, Task, TaskRun } from "../platform/work/change.ts";
import {
  attempt,
  type Destination,
  type Failure,
  type Outcome,
  type Parcel,
  toDestination,
} from "./attempt.ts";
import { inboxesGone } from "./events.ts";
import { type Retry, recordFailures, type Setback } from "./failures.ts";
import { type FailingHosts, gatekeeper, loadFailingHosts, recordHostHealth } from "./hosts.ts";
import { findOutboxEntry } from "./outbox.ts";

/** A Worker may have six connections waiting for an answer. */
const CONNECTIONS = 6;
/** How long the queue waits for the last answers of a batch before it goes on. */
const QUEUE_WAITS = SECOND;
/** What has not started by then is passed on, since the entry may have been withdrawn meanwhile. */
const STALE_AFTER = 8 * SECOND;

interface Batch {
  outbox: string;
  inboxes: string[];
  /** For a retry: each inbox's attempts so far. If its row has moved on, another task has it. */
  attempts?: Record<string, number> | undefined;
  /** An admin asked for it, so it is tried even if its host is down. */
  forced?: boolean | undefined;
}

function enqueueBatch(change: Change, batch: Batch, delay = 0): void {
  change.enqueue(deliver, batch, { subject: batch.outbox, delay });
}

export function enqueueBatches(change: Change, outbox: string, inboxes: string[]): void {
  for (const part of chunks(inboxes, change.app.config.deliveryBatch)) {
    enqueueBatch(change, { outbox, inboxes: part });
  }
}

export function enqueueRetries(change: Change, retries: Retry[], forced?: boolean): void {
  for (const alike of Map.groupBy(retries, ({ outbox, wait }) => `${outbox} ${wait}`).values()) {
    for (const part of chunks(alike, change.app.config.deliveryBatch)) {
      const [{ outbox, wait }] = part as [Retry];
      const attempts = Object.fromEntries(part.map((retry) => [retry.inbox, retry.attempts]));
      enqueueBatch(change, { outbox, inboxes: Object.keys(attempts), attempts, forced }, wait);
    }
  }
}

/** Records the failures, and enqueues those that are due before the next cron tick. */
export function scheduleRetries(change: Change, setbacks: Setback[]): void {
  enqueueRetries(change, recordFailures(change, setbacks));
}

function splitInTwo(change: Change, batch: Batch): void {
  for (const inboxes of chunks(batch.inboxes, Math.ceil(batch.inboxes.length / 2))) {
    enqueueBatch(change, { ...batch, inboxes });
  }
}

async function stillDue(
  app: App,
  { outbox, inboxes, attempts }: Batch,
  destinations: Destination[],
): Promise<Destination[]> {
  if (!attempts) return destinations;
  const rows = await app.db.all<{ inbox: string; attempts: number }>(sql`
    SELECT inbox, attempts FROM deliveries
    WHERE outbox_id = ${outbox} AND inbox IN ${each(inboxes)} AND state = 'retrying'`);
  const made = new Map(rows.map((row) => [row.inbox, row.attempts]));
  return destinations.filter(({ inbox }) => made.has(inbox) && made.get(inbox) === attempts[inbox]);
}

/** All that a batch needs, in one round trip. */
const loadBatch = onceAnInvocation((app, batch: Batch) => {
  const destinations = batch.inboxes.map(toDestination);
  const urls = destinations.map(({ url }) => url);
  return Promise.all([
    findOutboxEntry(app, batch.outbox),
    stillDue(app, batch, destinations),
    loadFailingHosts(app, urls),
    loadBlocks(app, urls),
  ]);
});

async function attemptAll(
  app: App,
  parcel: Parcel,
  { attempts, forced }: Batch,
  due: Destination[],
  hosts: FailingHosts,
  release: TaskRun["release"],
): Promise<Outcome[]> {
  const hold = gatekeeper(app, forced ? new Map() : hosts);
  const staleAt = Date.now() + STALE_AFTER;
  const last = due.at(-1);
  let timer: ReturnType<typeof setTimeout> | null = null;
  try {
    return await mapConcurrently(due, CONNECTIONS, async (destination) => {
      const { inbox, url } = destination;
      if (destination === last) timer = setTimeout(release, QUEUE_WAITS);
      if (Date.now() > staleAt) return { result: "passed", inbox };
      if (await isBlocked(app, url)) return { result: "dropped", inbox };
      return hold(inbox, attempts?.[inbox] ?? 0) ?? attempt(app, destination, parcel);
    });
  } finally {
    clearTimeout(timer);
  }
}

function setbacksOf({ outbox, attempts }: Batch, failures: Failure[]): Setback[] {
  return failures.map((failure) => ({
    ...failure,
    outbox,
    attempts: attempts?.[failure.inbox] ?? 0,
  }));
}

async function settle(change: Change, batch: Batch, outcomes: Outcome[]): Promise<void> {
  const inboxesThat = (...results: Outcome["result"][]): string[] =>
    outcomes.filter(({ result }) => results.includes(result)).map(({ inbox }) => inbox);

  if (batch.attempts) {
    change.add(sql`
      DELETE FROM deliveries
      WHERE outbox_id = ${batch.outbox} AND inbox IN ${each(inboxesThat("delivered", "dropped"))}`);
  }
  const failures = outcomes.filter((outcome) => "error" in outcome);
  scheduleRetries(change, setbacksOf(batch, failures));
  for (const { inbox, status, result } of failures) {
    if (result !== "held") log.warning("A delivery failed", { inbox, status });
  }
  const gone = failures.filter(({ status }) => status === 410).map(({ inbox }) => inbox);
  if (gone.length > 0) await change.emit(inboxesGone, gone);

  const passed = inboxesThat("passed");
  if (passed.length === 0) return;
  // If not one finished, the same batch would run out of subrequests the same way again.
  const passOn = passed.length === outcomes.length ? splitInTwo : enqueueBatch;
  passOn(change, { ...batch, inboxes: passed });
}

/** Posts one outbox entry to a few inboxes. */
export const deliver: Task<Batch> = {
  kind: "deliver",
  prefetch: loadBatch,

  async run(change, batch, { interrupted, release }) {
    // It may have been killed for its CPU time, so it shrinks until it fits.
    if (interrupted && batch.inboxes.length > 1) return splitInTwo(change, batch);
    const { app } = change;
    const [found, due, hosts] = await loadBatch(app, batch);
    if (!found) return;
    const { entry, keys } = found;
    const signer = keys && (await rsaSigner(app, keys));
    const parcel = { payload: toPayload(entry.body), headers: entry.headers, signer };
    const outcomes = await attemptAll(app, parcel, batch, due, hosts, release);
    await settle(change, batch, outcomes);
    recordHostHealth(change, outcomes, hosts);
  },

  // It becomes an ordinary failure: listed, and retried on the schedule.
  giveUp(change, batch) {
    const error = "The Worker could not finish this delivery; see its log";
    const failures = batch.inboxes.map(
      (inbox): Failure => ({ result: "failed", inbox, status: null, error }),
    );
    scheduleRetries(change, setbacksOf(batch, failures));
  },
};
