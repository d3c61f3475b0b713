import type { App } from "../platform/app.ts";
import { raw, sql } from "../platform/db/sql.ts";
import { idFloor, newId } from "../platform/ids.ts";
import { DAY } from "../platform/time.ts";
import type { RecordedSpan } from "../platform/tracing/spans.ts";
import type { Change } from "../platform/work/change.ts";

export const TRACE_DAYS = 3;
const INVOCATIONS_SHOWN = 200;
const ROWS_PER_SWEEP = 200;

export function keepSpans(change: Change, spans: RecordedSpan[]): void {
  change.add(
    sql`INSERT INTO traces (id, trace_id, spans) VALUES (${newId()}, ${spans[0]?.traceId ?? ""}, ${spans})`,
  );
}

export interface Trace {
  /** In the order in which they started. */
  spans: RecordedSpan[];
  /** A large fan-out has more invocations than are read. */
  truncated: boolean;
}

export async function findTrace(app: App, traceId: string): Promise<Trace | null> {
  const rows = await app.db.all<{ spans: string }>(
    sql`SELECT spans FROM traces WHERE trace_id = ${traceId} ORDER BY rowid LIMIT ${INVOCATIONS_SHOWN + 1}`,
  );
  if (rows.length === 0) return null;
  const spans = rows
    .slice(0, INVOCATIONS_SHOWN)
    .flatMap((row) => JSON.parse(row.spans) as RecordedSpan[]);
  return {
    spans: spans.sort((a, b) => a.start - b.start),
    truncated: rows.length > INVOCATIONS_SHOWN,
  };
}

export async function sweepTraces(app: App): Promise<void> {
  const cutoff = idFloor(Date.now() - TRACE_DAYS * DAY);
  await app.db.batch(
    ["traces", "traced_activities"]
      .map(raw)
      .map(
        (table) =>
          sql`DELETE FROM ${table} WHERE id IN (SELECT id FROM ${table} WHERE id < ${cutoff} LIMIT ${ROWS_PER_SWEEP})`,
      ),
  );
}
