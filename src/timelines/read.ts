// Each of these reads one index in order and stops at the page's end, whatever the table's size.

import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { empty, type Sql, sql } from "../platform/db/sql.ts";
import { type Post, selectPosts, toPost } from "../posts/post.ts";
import { type Viewer, visibleTo, wantedBy } from "../posts/visibility.ts";
import { tagTimeline } from "./names.ts";

export interface PostFilter {
  /** True for only local posts, false for only remote ones. */
  local?: boolean | undefined;
  onlyMedia?: boolean | undefined;
  /** Replies to oneself still count, since they continue a thread. */
  withoutReplies?: boolean | undefined;
  withoutBoosts?: boolean | undefined;
  tagged?: string | undefined;
}

function passing({ local, onlyMedia, withoutReplies, withoutBoosts, tagged }: PostFilter): Sql {
  const continuesOwn = sql`EXISTS (SELECT 1 FROM posts parent
    WHERE parent.uri = p.in_reply_to AND parent.author_id = p.author_id)`;
  return sql`
    ${local === undefined ? empty : sql`AND p.local = ${local}`}
    ${onlyMedia ? sql`AND p.attachments <> '[]'` : empty}
    ${withoutReplies ? sql`AND (p.in_reply_to IS NULL OR ${continuesOwn})` : empty}
    ${withoutBoosts ? sql`AND p.boost_of_id IS NULL` : empty}
    ${tagged ? sql`AND EXISTS (SELECT 1 FROM timeline_entries WHERE timeline = ${tagTimeline(tagged)} AND post_id = p.id)` : empty}`;
}

/** A timeline of `timeline_entries`, such as a home or a hashtag. */
export async function readTimeline(
  app: App,
  viewer: Viewer,
  timeline: string,
  page: PageRequest,
  filter: PostFilter = {},
): Promise<Post[]> {
  const rows = await app.db.all(sql`
    SELECT p.* FROM timeline_entries e CROSS JOIN posts p ON p.id = e.post_id
    WHERE e.timeline = ${timeline} AND ${wantedBy(viewer)} ${passing(filter)} ${pageClause("e.post_id", page)}`);
  return newestFirst(rows, page).map(toPost);
}

/** Public posts. The local and the remote ones lie apart in the index, so both are read and merged. */
export async function readPublicTimeline(
  app: App,
  viewer: Viewer,
  page: PageRequest,
  filter: PostFilter = {},
): Promise<Post[]> {
  const halves = (filter.local === undefined ? [true, false] : [filter.local]).map((local) =>
    selectPosts(
      app,
      sql`p.visibility = 'public' AND p.boost_of_id IS NULL AND ${wantedBy(viewer)}
        ${passing({ ...filter, local })} ${pageClause("p.id", page)}`,
    ),
  );
  const posts = (await Promise.all(halves)).flat().sort((a, b) => (a.id < b.id ? 1 : -1));
  return page.minId === undefined ? posts.slice(0, page.limit) : posts.slice(-page.limit);
}

/** An actor's posts and boosts. */
export async function readPostsOf(
  app: App,
  viewer: Viewer,
  author: Pick<Actor, "id">,
  page: PageRequest,
  filter: PostFilter = {},
): Promise<Post[]> {
  const posts = await selectPosts(
    app,
    sql`p.author_id = ${author.id} AND ${visibleTo(viewer)} ${passing(filter)} ${pageClause("p.id", page)}`,
  );
  return newestFirst(posts, page);
}
