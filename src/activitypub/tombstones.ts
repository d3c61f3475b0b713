// Activities come twice and out of order. A tombstone marks an id as finished with, so that a
// late or repeated copy changes nothing. Each is kept under the actor who owns the id, so nobody
// can bury what is another's.

import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { DAY } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";

/** Longer than any server retries. */
const KEPT = 30 * DAY;
const ROWS_PER_SWEEP = 200;

/** With a `formerType`, the id answers `410` for ever. */
export function bury(
  change: Change,
  actorId: string,
  uri: string | null,
  formerType: string | null = null,
): void {
  if (uri === null) return;
  change.add(sql`
    INSERT OR IGNORE INTO tombstones (uri, actor_id, created_at, former_type)
    VALUES (${uri}, ${actorId}, ${Date.now()}, ${formerType})`);
}

/** For an id that its owner may use again: the sweep lifts this tombstone once `time` has passed. */
export function buryFor(change: Change, actorId: string, uri: string | null, time: number): void {
  if (uri === null) return;
  change.add(sql`
    INSERT INTO tombstones (uri, actor_id, created_at) VALUES (${uri}, ${actorId}, ${Date.now() - KEPT + time})
    ON CONFLICT DO UPDATE SET created_at = excluded.created_at`);
}

export function requireUnburied(change: Change, actorId: string, uri: string | null): void {
  if (uri === null) return;
  change.require(
    sql`NOT EXISTS (SELECT 1 FROM tombstones WHERE uri = ${uri} AND actor_id = ${actorId})`,
  );
}

export async function buriedAmong(app: App, actorId: string, uris: string[]): Promise<string[]> {
  const rows = await app.db.all<{ uri: string }>(
    sql`SELECT uri FROM tombstones WHERE uri IN ${each(uris)} AND actor_id = ${actorId}`,
  );
  return rows.map(({ uri }) => uri);
}

/** Lets `change` commit only the first time that this id is seen. */
export function onlyOnce(change: Change, actorId: string, uri: string | null): void {
  requireUnburied(change, actorId, uri);
  bury(change, actorId, uri);
}

export interface Tombstone {
  formerType: string;
  createdAt: number;
}

/** Of a local post that was public. */
export function findTombstone(app: App, uri: string): Promise<Tombstone | null> {
  return app.db.first<Tombstone>(
    sql`SELECT former_type, created_at FROM tombstones WHERE uri = ${uri} AND former_type IS NOT NULL`,
  );
}

export async function sweepTombstones(app: App): Promise<void> {
  await app.db.write(sql`
    DELETE FROM tombstones WHERE (uri, actor_id) IN (
      SELECT uri, actor_id FROM tombstones
      WHERE former_type IS NULL AND created_at < ${Date.now() - KEPT} LIMIT ${ROWS_PER_SWEEP})`);
}
