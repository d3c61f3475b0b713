import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import type { Change } from "../platform/work/change.ts";

/** How far an account has read, shared between its apps. */
export interface Marker {
  timeline: string;
  lastReadId: string;
  /** Rises with each change. */
  version: number;
  updatedAt: number;
}

export function findMarkers(app: App, account: Actor, timelines: string[]): Promise<Marker[]> {
  return app.db.all<Marker>(
    sql`SELECT * FROM markers WHERE account_id = ${account.id} AND timeline IN ${each(timelines)}`,
  );
}

/** Apps save a marker often, so one that has not moved is not written. */
export function saveMarker(change: Change, account: Actor, timeline: string, id: string): void {
  insist(/^\d{1,30}$/.test(id), `${timeline}.last_read_id must be an id`);
  change.add(sql`
    INSERT INTO markers (account_id, timeline, last_read_id, version, updated_at)
    VALUES (${account.id}, ${timeline}, ${id}, 1, ${Date.now()})
    ON CONFLICT DO UPDATE SET last_read_id = ${id}, version = version + 1, updated_at = excluded.updated_at
    WHERE last_read_id <> ${id}`);
}
