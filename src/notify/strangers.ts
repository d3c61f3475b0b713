// Anyone can post to an open inbox, so what strangers send is bounded in size and in time.

import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { idFloor } from "../platform/ids.ts";
import { MIB } from "../platform/net/body.ts";
import { DAY, SECOND } from "../platform/time.ts";
import { STRANGER } from "./messages.ts";

/** A tenth of a database on the Free plan. */
const ROOM = 50 * MIB;
const KEPT_FOR = 90 * DAY;
const THREADS_PER_TICK = 50;

/** Refuses with `429` once strangers have used up their room. */
export async function checkRoom(app: App): Promise<void> {
  const used = await app.db.value<number>(sql`SELECT bytes FROM notify_usage WHERE id = 1`);
  if ((used ?? 0) < ROOM) return;
  throw new Refusal(
    429,
    `Past the limit of ${ROOM / MIB} MiB of notifications from senders that are not registered`,
    { headers: { "Retry-After": String(DAY / SECOND) } },
  );
}

/** Removes the old threads in which only strangers have had a part. */
export async function sweepStrangers(app: App): Promise<void> {
  if (app.config.notify === "off") return;
  const due = await app.db.all<{ id: string }>(sql`
    SELECT id FROM notify_messages WHERE fleeting AND id < ${idFloor(Date.now() - KEPT_FOR)}
    ORDER BY id LIMIT ${THREADS_PER_TICK}`);
  if (due.length === 0) return;
  const ids = each(due.map(({ id }) => id));
  const unheeded = sql`(
    SELECT id FROM notify_messages m WHERE id IN ${ids} AND thread_id IS NULL
      AND NOT EXISTS (SELECT 1 FROM notify_messages WHERE thread_id = m.id AND sender <> ${STRANGER}))`;
  await app.db.batch([
    sql`DELETE FROM notify_messages WHERE thread_id IN ${unheeded}`,
    sql`DELETE FROM notify_messages WHERE id IN ${unheeded}`,
    sql`UPDATE notify_messages SET fleeting = 0 WHERE id IN ${ids}`,
  ]);
}
