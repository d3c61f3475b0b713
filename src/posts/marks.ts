// Bookmarks, and the lists of who has liked, boosted or bookmarked what.

import type { Actor } from "../accounts/actor.ts";
import { listActorsIn } from "../follows/list.ts";
import { blocks } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { type Listed, newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import type { Change } from "../platform/work/change.ts";
import { type Post, toPost } from "./post.ts";
import { type Viewer, visibleTo } from "./visibility.ts";

export function bookmarkPost(change: Change, actor: Actor, post: Post): void {
  change.add(sql`
    INSERT OR IGNORE INTO bookmarks (post_id, actor_id, id)
    SELECT id, ${actor.id}, ${newId()} FROM posts WHERE id = ${post.id}`);
}

export function unbookmarkPost(change: Change, actor: Actor, post: Post): void {
  change.add(sql`DELETE FROM bookmarks WHERE post_id = ${post.id} AND actor_id = ${actor.id}`);
}

async function listMarked(
  app: App,
  table: Sql,
  actor: Actor,
  page: PageRequest,
): Promise<Listed<Post>[]> {
  const rows = await app.db.all(sql`
    SELECT p.*, r.id AS cursor FROM ${table} r CROSS JOIN posts p ON p.id = r.post_id
    WHERE r.actor_id = ${actor.id} AND ${visibleTo(actor)} ${pageClause("r.id", page)}`);
  return newestFirst(rows, page).map(({ cursor, ...row }) => ({
    cursor: String(cursor),
    item: toPost(row),
  }));
}

/** In the order in which they were bookmarked, without those that the actor may no longer see. */
export function listBookmarked(app: App, actor: Actor, page: PageRequest): Promise<Listed<Post>[]> {
  return listMarked(app, sql`bookmarks`, actor, page);
}

export function listLiked(app: App, actor: Actor, page: PageRequest): Promise<Listed<Post>[]> {
  return listMarked(app, sql`(SELECT * FROM likes WHERE emoji = '')`, actor, page);
}

function onSpeakingTerms(viewer: Viewer): Sql {
  if (!viewer) return sql`TRUE`;
  return sql`NOT ${blocks(viewer.id, sql`a.id`)} AND NOT ${blocks(sql`a.id`, viewer.id)}`;
}

/** Each once, however many reactions it has left. */
export function listLikers(
  app: App,
  viewer: Viewer,
  post: Post,
  page: PageRequest,
): Promise<Listed<Actor>[]> {
  const condition = sql`r.post_id = ${post.id} AND ${onSpeakingTerms(viewer)} AND NOT EXISTS (
    SELECT 1 FROM likes WHERE post_id = r.post_id AND actor_id = r.actor_id AND emoji < r.emoji)`;
  return listActorsIn(app, "likes", "actor_id", condition, page);
}

export function listBoosters(
  app: App,
  viewer: Viewer,
  post: Post,
  page: PageRequest,
): Promise<Listed<Actor>[]> {
  const condition = sql`r.boost_of_id = ${post.id} AND ${visibleTo(viewer, "r")} AND ${onSpeakingTerms(viewer)}`;
  return listActorsIn(app, "posts", "author_id", condition, page);
}
