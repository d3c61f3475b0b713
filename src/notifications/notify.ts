import { blocks, mutes } from "../follows/relationships.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import type { Change } from "../platform/work/change.ts";

/** Mastodon's names. */
export const NOTIFICATION_TYPES = [
  "mention",
  "status",
  "reblog",
  "follow",
  "follow_request",
  "favourite",
  "poll",
  "update",
] as const;

export type NotificationType = (typeof NOTIFICATION_TYPES)[number];

export function isHeardBy(account: Sql | string, actor: Sql | string): Sql {
  return sql`NOT ${blocks(account, actor)} AND NOT ${mutes(account, actor, "notifications")}`;
}

export interface Happening {
  type: NotificationType;
  /** Who caused it. */
  actorId: string;
  postId?: string | undefined;
}

/**
 * Notifies the local accounts among the actors that `ids` selects, once each, unless they did it
 * themselves or have silenced the one who did, or the thread.
 */
export function notify(change: Change, ids: Sql, { type, actorId, postId }: Happening): void {
  const account = sql`accounts.id`;
  change.add(sql`
    INSERT OR IGNORE INTO notifications (account_id, id, type, actor_id, post_id)
    SELECT id, ${newId()}, ${type}, ${actorId}, ${postId ?? null} FROM accounts
    WHERE id IN (${ids}) AND (id <> ${actorId} OR ${type === "poll"})
      AND ${isHeardBy(account, actorId)} AND NOT EXISTS (
        SELECT 1 FROM muted_posts WHERE post_id = ${postId ?? null} AND account_id = ${account})`);
}

export function retract(
  change: Change,
  accountId: string | Sql,
  { type, actorId, postId }: Happening,
): void {
  change.add(sql`
    DELETE FROM notifications
    WHERE post_id IS ${postId ?? null} AND actor_id = ${actorId} AND account_id = ${accountId} AND type = ${type}`);
}
