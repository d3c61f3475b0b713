import type { Actor } from "../accounts/actor.ts";
import { discardMedia } from "../media/use.ts";
import type { App } from "../platform/app.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import { idFloor } from "../platform/ids.ts";
import { DAY } from "../platform/time.ts";
import type { Change, Task } from "../platform/work/change.ts";

const POSTS_AT_A_TIME = 200;

function isLocalActor(id: Sql): Sql {
  return sql`${id} IN (SELECT id FROM accounts)`;
}

/** Somebody here has liked, bookmarked, voted in, boosted or answered `p`, or it is addressed to them. */
const TOUCHED = sql`
  EXISTS (SELECT 1 FROM likes WHERE post_id = p.id AND ${isLocalActor(sql`+actor_id`)})
  OR EXISTS (SELECT 1 FROM bookmarks WHERE post_id = p.id)
  OR EXISTS (SELECT 1 FROM votes WHERE post_id = p.id)
  OR EXISTS (SELECT 1 FROM posts WHERE boost_of_id = p.id AND local)
  OR EXISTS (SELECT 1 FROM posts WHERE in_reply_to = p.uri AND local)
  OR EXISTS (SELECT 1 FROM posts WHERE uri = p.in_reply_to AND local)
  OR EXISTS (SELECT 1 FROM posts WHERE id = p.boost_of_id AND local)
  OR p.blind_recipients <> '[]'
  OR EXISTS (SELECT 1 FROM json_each(p.recipients) r CROSS JOIN actors a ON a.uri = r.value WHERE a.host IS NULL)`;

/** Removes old remote posts that nobody here touched. A touched one is judged once, and then kept. */
export async function sweepRemotePosts(app: App): Promise<void> {
  const cutoff = Date.now() - app.config.retentionDays * DAY;
  const due = await app.db.all<{ id: string }>(
    sql`SELECT id FROM posts WHERE cached_at <= ${cutoff} ORDER BY cached_at LIMIT ${POSTS_AT_A_TIME}`,
  );
  const ids = each(due.map(({ id }) => id));
  await app.db.batch([
    sql`UPDATE posts AS p SET cached_at = NULL WHERE id IN ${ids} AND (${TOUCHED})`,
    sql`DELETE FROM posts WHERE id IN ${ids} AND cached_at IS NOT NULL`,
    sql`DELETE FROM early_likes WHERE id < ${idFloor(Date.now() - DAY)}`,
  ]);
}

/** Removes a deleted actor's posts, a page at a time. They are hidden from the start. */
export const purgePosts: Task<{ author: string }> = {
  kind: "purge-posts",
  async run(change, { author }) {
    const posts = await change.app.db.all<{ id: string; local: number }>(
      sql`SELECT id, local FROM posts WHERE author_id = ${author} LIMIT ${POSTS_AT_A_TIME}`,
    );
    const ids = posts.map(({ id }) => id);
    change.add(sql`DELETE FROM posts WHERE id IN ${each(ids)}`);
    if (posts[0]?.local) discardMedia(change, ids);
    if (posts.length === POSTS_AT_A_TIME) change.enqueue(purgePosts, { author });
  },
};

export function forgetPostsOf(change: Change, actor: Actor): void {
  change.add(sql`DELETE FROM pins WHERE actor_id = ${actor.id}`);
  change.enqueue(purgePosts, { author: actor.id });
}
