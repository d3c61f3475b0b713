import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import type { Post } from "../posts/post.ts";
import type { Viewer } from "../posts/visibility.ts";

/** Also what ends the walk when remote posts answer each other in a circle. */
const POSTS_WALKED = 10_000;

/** Selects the ids of `post`, of its ancestors, and of all that answers any of them. */
function wholeThread({ uri }: Post): Sql {
  return sql`
    WITH RECURSIVE thread (uri) AS (
      SELECT ${uri}
      UNION SELECT p.in_reply_to FROM thread JOIN posts p ON p.uri = thread.uri WHERE p.in_reply_to IS NOT NULL
      UNION SELECT p.uri FROM thread JOIN posts p ON p.in_reply_to = thread.uri
      LIMIT ${POSTS_WALKED})
    SELECT p.id FROM thread CROSS JOIN posts p ON p.uri = thread.uri`;
}

/** No more notifications about any post of the thread that `post` is in, later replies included. */
export function muteThread(change: Change, account: Actor, post: Post): void {
  change.add(sql`
    INSERT OR IGNORE INTO muted_posts (post_id, account_id)
    SELECT id, ${account.id} FROM (${wholeThread(post)})`);
}

export function unmuteThread(change: Change, account: Actor, post: Post): void {
  change.add(
    sql`DELETE FROM muted_posts WHERE post_id IN (${wholeThread(post)}) AND account_id = ${account.id}`,
  );
}

/** Also for the replies to `reply` that came before it, whose notifications are taken back. */
export function inheritMutes(change: Change, reply: Post, parent: Post): void {
  const heirs = sql`
    WITH RECURSIVE heirs (id, uri, account_id) AS (
      SELECT ${reply.id}, ${reply.uri}, account_id FROM muted_posts WHERE post_id = ${parent.id}
      UNION SELECT p.id, p.uri, account_id FROM heirs JOIN posts p ON p.in_reply_to = heirs.uri
      LIMIT ${POSTS_WALKED})
    SELECT id, account_id FROM heirs`;
  change.add(
    sql`INSERT OR IGNORE INTO muted_posts (post_id, account_id) ${heirs}`,
    sql`DELETE FROM notifications WHERE (post_id, account_id) IN (${heirs})`,
  );
}

/** Those of the posts `ids` that are in a thread which the viewer has muted. */
export async function mutedAmong(app: App, viewer: Viewer, ids: string[]): Promise<Set<string>> {
  if (!viewer || ids.length === 0) return new Set();
  const rows = await app.db.all<{ postId: string }>(
    sql`SELECT post_id FROM muted_posts WHERE post_id IN ${each(ids)} AND account_id = ${viewer.id}`,
  );
  return new Set(rows.map(({ postId }) => postId));
}
