import type { Actor } from "../accounts/actor.ts";
import { blocks } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, sql } from "../platform/db/sql.ts";
import { LISTED, type Post, selectPosts } from "../posts/post.ts";
import { type Viewer, visibleTo } from "../posts/visibility.ts";

/** What a group has shared or posted, without the replies. */
export async function readThreadsOf(
  app: App,
  viewer: Viewer,
  group: Pick<Actor, "id">,
  page: PageRequest,
): Promise<Post[]> {
  const posts = await selectPosts(
    app,
    sql`p.author_id = ${group.id} AND ${visibleTo(viewer)}
      AND (SELECT in_reply_to FROM posts WHERE id = coalesce(p.boost_of_id, p.id)) IS NULL
      ${pageClause("p.id", page)}`,
    LISTED,
  );
  return newestFirst(posts, page);
}

/** The replies that belong on an account's page: none by those it blocks, and for a group only what it shares. */
export async function repliesKeptBy(app: App, host: Actor, replies: Post[]): Promise<Post[]> {
  if (replies.length === 0) return [];
  const isWelcome =
    host.type === "Group"
      ? sql`EXISTS (SELECT 1 FROM posts WHERE boost_of_id = p.id AND author_id = ${host.id})`
      : sql`NOT ${blocks(host.id, sql`p.author_id`)}`;
  const rows = await app.db.all<{ id: string }>(sql`
    SELECT id FROM posts p
    WHERE id IN ${each(replies.map(({ id }) => id))} AND (p.author_id = ${host.id} OR ${isWelcome})`);
  const kept = new Set(rows.map(({ id }) => id));
  return replies.filter(({ id }) => kept.has(id));
}
