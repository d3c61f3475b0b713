import type { App } from "../platform/app.ts";
import { raw, sql } from "../platform/db/sql.ts";
import { DAY } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";

export interface DayCount {
  /** When the day began, in UTC. */
  day: number;
  inbound: number;
  /** An activity counts once, however many inboxes it goes to. */
  outbound: number;
}

/** Counted whether or not `TRACE` is on: it is one written row, in a batch that is written anyway. */
export function countActivity(change: Change, direction: "inbound" | "outbound"): void {
  const column = raw(direction);
  change.add(sql`
    INSERT INTO activity_counts (day, inbound, outbound)
    VALUES (${Math.floor(Date.now() / DAY)}, ${direction === "inbound"}, ${direction === "outbound"})
    ON CONFLICT (day) DO UPDATE SET ${column} = ${column} + 1`);
}

/** Oldest first, ending with today, quiet days included. */
export async function countsPerDay(app: App, days: number): Promise<DayCount[]> {
  const first = Math.floor(Date.now() / DAY) - days + 1;
  const rows = await app.db.all<DayCount>(sql`SELECT * FROM activity_counts WHERE day >= ${first}`);
  return Array.from({ length: days }, (_, index) => ({
    inbound: 0,
    outbound: 0,
    ...rows.find(({ day }) => day === first + index),
    day: (first + index) * DAY,
  }));
}
