import { keysOf, type SigningKeys } from "../activitypub/keys.ts";
import type { App } from "../platform/app.ts";
import { each, rowDecoder, sql } from "../platform/db/sql.ts";
import { idFloor } from "../platform/ids.ts";
import { DAY } from "../platform/time.ts";

export interface Audience {
  /** The id of the local actor whose followers are to get it. */
  followersOf?: string | undefined;
  inboxes?: string[] | undefined;
}

/** A finished message and who is to get it. */
export interface OutboxEntry {
  id: string;
  /** The path of the actor who signs each request. Null for an unsigned message. */
  sender: string | null;
  /** The message's own id. */
  activity: string;
  type: string;
  topic: string | null;
  body: string;
  headers: Record<string, string>;
  audience: Audience;
  createdAt: number;
}

const toEntry = rowDecoder<OutboxEntry & SigningKeys>({ json: ["headers", "audience"] });

/** With its sender's keys, unless it goes unsigned. Null once the entry has been withdrawn. */
export async function findOutboxEntry(
  app: App,
  id: string,
): Promise<{ entry: OutboxEntry; keys: SigningKeys | null } | null> {
  const row = await app.db.first(
    sql`SELECT * FROM outbox LEFT JOIN signing_keys ON owner = sender WHERE id = ${id}`,
  );
  if (!row) return null;
  const entry = toEntry(row);
  if (entry.sender === null) return { entry, keys: null };
  // The server's own actors get their keys on first use.
  return { entry, keys: entry.owner ? entry : await keysOf(app, entry.sender) };
}

const ROWS_PER_SWEEP = 100;
const FAILURES_KEPT = 30 * DAY;

/** Removes what has reached everyone. An entry with a failure stays listed for a month. */
export async function sweepOutbox(app: App): Promise<void> {
  const cursor = sql`SELECT value FROM settings WHERE name = 'outbox_swept_to'`;
  // A cursor goes round the table, so that entries which stay are not all read every minute.
  const rows = await app.db.all<{ id: string; finished: number }>(sql`
    SELECT id,
      NOT EXISTS (SELECT 1 FROM tasks WHERE subject = outbox.id) AND NOT EXISTS (
        SELECT 1 FROM deliveries WHERE outbox_id = outbox.id
          AND (state = 'retrying' OR outbox.id > ${idFloor(Date.now() - FAILURES_KEPT)})
      ) AS finished
    FROM outbox WHERE id > coalesce((${cursor}), '') ORDER BY id LIMIT ${ROWS_PER_SWEEP}`);
  const finished = rows.filter((row) => row.finished).map(({ id }) => id);
  const last = rows[ROWS_PER_SWEEP - 1]?.id;
  await app.db.batch([
    // Checked again, since an admin may have asked for a retry in between.
    sql`DELETE FROM outbox WHERE id IN ${each(finished)}
      AND NOT EXISTS (SELECT 1 FROM deliveries WHERE outbox_id = outbox.id AND state = 'retrying')`,
    last === undefined
      ? sql`DELETE FROM settings WHERE name = 'outbox_swept_to'`
      : sql`INSERT OR REPLACE INTO settings (name, value) VALUES ('outbox_swept_to', ${last})`,
  ]);
}
