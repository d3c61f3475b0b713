import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { timeOfId } from "../platform/ids.ts";
import { unlessUnfetchable } from "../platform/net/fetch.ts";
import { MINUTE } from "../platform/time.ts";
import type { Post } from "../posts/post.ts";
import { fetchPost } from "../posts/remote/fetch.ts";

const STALE_AFTER = 5 * MINUTE;

/**
 * Other servers send a poll's counts only to some, so one that is being looked at is fetched again:
 * at most once in five minutes, and no more once it has been fetched after its end.
 */
export async function refreshPoll(app: App, { id, uri, local, poll }: Post): Promise<void> {
  const now = Date.now();
  const staleBefore = Math.min(now - STALE_AFTER, poll?.endsAt ?? now);
  if (local || !poll || timeOfId(id) >= now - STALE_AFTER) return;
  const claimed = await app.db.write(sql`
    INSERT INTO poll_refreshes (post_id, refreshed_at) SELECT id, ${now} FROM posts WHERE id = ${id}
    ON CONFLICT DO UPDATE SET refreshed_at = ${now} WHERE refreshed_at < ${staleBefore}
    RETURNING 1`);
  if (claimed.length > 0) await unlessUnfetchable(fetchPost(app, uri));
}
