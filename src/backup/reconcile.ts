import { unhideUnblocked } from "../moderation/domain-blocks.ts";
import type { App } from "../platform/app.ts";
import { raw, type Sql, sql } from "../platform/db/sql.ts";

function followPicture(app: App, column: "avatar" | "header"): Sql {
  const current = sql`(SELECT ${`${app.origin}/media/`} || file FROM media
    WHERE used_by = ${`${column}:`} || actors.id)`;
  return sql`UPDATE actors SET ${raw(column)} = ${current}
    WHERE host IS NULL AND ${raw(column)} IS NOT ${current}`;
}

/**
 * Pages are read at different times, so one change that was made during the export may be in a later
 * table and not in an earlier one. These mend what that would leave wrong for good.
 */
export function reconciliation(app: App): Sql[] {
  return [
    // A retry was taken on by a task that is not in the backup.
    sql`UPDATE deliveries SET queued = 0 WHERE queued`,
    // A domain was blocked.
    unhideUnblocked(),
    // A conversation went on, and its last post is not in the backup.
    sql`UPDATE conversation_posts SET is_last = NOT is_last
      WHERE is_last <> ((account_id, post_id) IN (
        SELECT account_id, max(post_id) FROM conversation_posts GROUP BY account_id, conversation_id))`,
    // A picture was replaced or removed.
    followPicture(app, "avatar"),
    followPicture(app, "header"),
    // A post was made with an upload.
    sql`UPDATE media SET used_by = NULL, expires_at = 0
      WHERE used_by NOT GLOB '*:*' AND used_by NOT IN (SELECT id FROM posts)`,
    // A feed was removed.
    sql`DELETE FROM feeds WHERE id NOT IN (SELECT feed_id FROM feed_marks)`,
  ];
}
