import { sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { MINUTE, SECOND } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";
import type { Failure } from "./attempt.ts";
import { hostOf } from "./hosts.ts";

/** A shorter wait gets a delayed message. A longer one is left to the cron, which can group them. */
const SWEPT_FROM = MINUTE;

export interface Setback extends Failure {
  outbox: string;
  /** Those made before this one. */
  attempts: number;
}

/** Under a fifth, from an id's random end: the same for all of an entry's retries, so they share messages. */
function jitterOf({ outbox }: Setback): number {
  return Number(outbox.slice(-3)) / 1000 / 5;
}

/** In whole seconds, as the queue counts them. Null when the schedule is used up. */
function nextWait(schedule: number[], setback: Setback): number | null {
  const planned = schedule[setback.attempts];
  if (planned === undefined || setback.result === "rejected") return null;
  const jittered = planned + Math.floor((planned * jitterOf(setback)) / SECOND) * SECOND;
  return Math.max(jittered, Math.ceil((setback.retryAfter ?? 0) / SECOND) * SECOND);
}

export interface Retry {
  outbox: string;
  inbox: string;
  attempts: number;
  /** In milliseconds. */
  wait?: number;
}

/** Writes each failure's row, and gives those whose next try is too soon for the cron. */
export function recordFailures(change: Change, setbacks: Setback[]): Retry[] {
  if (setbacks.length === 0) return [];
  const now = Date.now();
  const prompt: Retry[] = [];
  const rows = setbacks.map((setback) => {
    const { outbox, inbox, attempts, status, error } = setback;
    const wait = nextWait(change.app.config.retrySchedule, setback);
    const queued = wait !== null && wait < SWEPT_FROM;
    if (queued) prompt.push({ outbox, inbox, attempts: attempts + 1, wait });
    const next = wait === null ? null : now + wait;
    return {
      id: newId(),
      outbox,
      inbox,
      host: hostOf(inbox),
      attempts,
      status,
      error,
      next,
      notBefore: setback.retryAfter ? now + setback.retryAfter : null,
      queued,
    };
  });
  // Not for what was withdrawn meanwhile, nor for a retry whose row another task has settled.
  change.add(sql`
    INSERT INTO deliveries
      (id, outbox_id, inbox, host, state, attempts, last_status, last_error, next_attempt_at,
        not_before, queued)
    SELECT value ->> 'id', value ->> 'outbox', value ->> 'inbox', value ->> 'host',
      iif(value ->> 'next' IS NULL, 'failed', 'retrying'), (value ->> 'attempts') + 1,
      value ->> 'status', value ->> 'error', value ->> 'next', value ->> 'notBefore',
      value ->> 'queued'
    FROM json_each(${rows}) WHERE iif(value ->> 'attempts' = 0,
      EXISTS (SELECT 1 FROM outbox WHERE id = value ->> 'outbox'),
      EXISTS (SELECT 1 FROM deliveries WHERE outbox_id = value ->> 'outbox'
        AND inbox = value ->> 'inbox' AND attempts = value ->> 'attempts'))
    ON CONFLICT (outbox_id, inbox) DO UPDATE SET state = excluded.state,
      attempts = excluded.attempts, last_status = excluded.last_status,
      last_error = excluded.last_error, next_attempt_at = excluded.next_attempt_at,
      not_before = excluded.not_before, queued = excluded.queued`);
  return prompt;
}
