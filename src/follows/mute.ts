import type { Actor } from "../accounts/actor.ts";
import { sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { DAY, SECOND } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";

const LONGEST_SECONDS = (100 * 365 * DAY) / SECOND;

export interface MuteOptions {
  notifications?: boolean | undefined;
  /** Zero means until it is undone. */
  seconds?: number | undefined;
}

/** Nobody is told. Again, it replaces the options. */
export function mute(
  change: Change,
  actor: Actor,
  target: Actor,
  { notifications = true, seconds = 0 }: MuteOptions = {},
): void {
  insist(actor.id !== target.id, "An account cannot mute itself");
  insist(
    seconds >= 0 && seconds <= LONGEST_SECONDS,
    `duration must be from 0 to ${LONGEST_SECONDS} seconds`,
  );
  const expiresAt = seconds === 0 ? null : Date.now() + Math.round(seconds * SECOND);
  change.add(sql`
    INSERT OR REPLACE INTO mutes (actor_id, target_id, id, notifications, expires_at)
    VALUES (${actor.id}, ${target.id}, ${newId()}, ${notifications}, ${expiresAt})`);
}

export function unmute(change: Change, actor: Actor, target: Actor): void {
  change.add(sql`DELETE FROM mutes WHERE actor_id = ${actor.id} AND target_id = ${target.id}`);
}
