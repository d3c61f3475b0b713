// Each of these reads one index in order and stops at the page's end, whatever the table's size.

import type { Actor } from "../accounts/actor.ts";
import { blocks, shuns } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, empty, type Sql, sql } from "../platform/db/sql.ts";
import { LISTED, type Post, selectPosts, toPost } from "../posts/post.ts";
import { type Viewer, visibleTo, wantedBy } from "../posts/visibility.ts";
import { localPartOf, TAG, tagTimeline } from "./names.ts";

export interface PostFilter {
  /** True for only local posts, false for only remote ones. */
  local?: boolean | undefined;
  onlyMedia?: boolean | undefined;
  /** Replies to oneself still count, since they continue a thread. */
  withoutReplies?: boolean | undefined;
  withoutBoosts?: boolean | undefined;
  /** Hashtags that a post must all have. */
  withTags?: string[] | undefined;
  withoutTags?: string[] | undefined;
}

function countAmong(tags: string[]): Sql {
  return sql`(SELECT count(*) FROM timeline_entries
    WHERE timeline IN ${each(tags.map(tagTimeline))} AND post_id = p.id)`;
}

/** Further conditions on the post `p`, each after an `AND`. */
function passing(filter: PostFilter): Sql {
  const {
    local,
    onlyMedia,
    withoutReplies,
    withoutBoosts,
    withTags = [],
    withoutTags = [],
  } = filter;
  const required = new Set(withTags.map(tagTimeline)).size;
  const continuesOwn = sql`EXISTS (SELECT 1 FROM posts parent
    WHERE parent.uri = p.in_reply_to AND parent.author_id = p.author_id)`;
  return sql`
    ${local === undefined ? empty : sql`AND p.local = ${local}`}
    ${onlyMedia ? sql`AND p.attachments <> '[]'` : empty}
    ${withoutReplies ? sql`AND (p.in_reply_to IS NULL OR ${continuesOwn})` : empty}
    ${withoutBoosts ? sql`AND p.boost_of_id IS NULL` : empty}
    ${required > 0 ? sql`AND ${countAmong(withTags)} = ${required}` : empty}
    ${withoutTags.length > 0 ? sql`AND ${countAmong(withoutTags)} = 0` : empty}`;
}

/** One page out of the same page of several lists. */
async function merged(lists: Promise<Post[]>[], page: PageRequest): Promise<Post[]> {
  const byId = new Map((await Promise.all(lists)).flat().map((post) => [post.id, post]));
  const posts = [...byId.values()].sort((a, b) => (a.id < b.id ? 1 : -1));
  return page.minId === undefined ? posts.slice(0, page.limit) : posts.slice(-page.limit);
}

/** Whether the post `p`, or the one that it boosts, is another's and mentions someone whom `reader` shuns. */
function mentionsShunned(reader: string): Sql {
  const mentions = sql`iif(p.boost_of_id IS NULL, p.mentions, (SELECT mentions FROM posts WHERE id = p.boost_of_id))`;
  return sql`(p.author_id <> ${reader} AND EXISTS (SELECT 1 FROM json_each(${mentions}) named
    CROSS JOIN actors a ON a.uri = named.value WHERE ${shuns(reader, sql`a.id`)}))`;
}

/** A timeline of `timeline_entries`, such as a home or a hashtag. */
export async function readTimeline(
  app: App,
  viewer: Viewer,
  timeline: string,
  page: PageRequest,
  filter: PostFilter = {},
): Promise<Post[]> {
  // As in Mastodon, only a home and a list go by whom a post mentions.
  const isOwn = viewer && !timeline.startsWith(TAG);
  const rows = await app.db.all(sql`
    SELECT ${LISTED} FROM timeline_entries e CROSS JOIN posts p ON p.id = e.post_id
    WHERE e.timeline = ${filter.local ? localPartOf(timeline) : timeline} AND ${wantedBy(viewer)} ${passing(filter)}
      ${isOwn ? sql`AND NOT ${mentionsShunned(viewer.id)}` : empty} ${pageClause("e.post_id", page)}`);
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
      LISTED,
    ),
  );
  return merged(halves, page);
}

/** Public posts with any of the hashtags. */
export function readTagTimeline(
  app: App,
  viewer: Viewer,
  tags: string[],
  page: PageRequest,
  filter: PostFilter = {},
): Promise<Post[]> {
  const lists = tags.map((tag) => readTimeline(app, viewer, tagTimeline(tag), page, filter));
  return merged(lists, page);
}

/** An actor's posts and boosts. */
export async function readPostsOf(
  app: App,
  viewer: Viewer,
  author: Pick<Actor, "id">,
  page: PageRequest,
  filter: PostFilter = {},
): Promise<Post[]> {
  // The rule would refuse each post as well, but only after reading them all.
  const unblocked = viewer ? sql`NOT ${blocks(author.id, viewer.id)}` : sql`TRUE`;
  const posts = await selectPosts(
    app,
    sql`p.author_id = iif(${unblocked}, ${author.id}, NULL) AND ${visibleTo(viewer)} ${passing(filter)} ${pageClause("p.id", page)}`,
    LISTED,
  );
  return newestFirst(posts, page);
}
