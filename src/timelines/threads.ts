import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { sql } from "../platform/db/sql.ts";
import { type Post, selectPosts } from "../posts/post.ts";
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
  );
  return newestFirst(posts, page);
}
