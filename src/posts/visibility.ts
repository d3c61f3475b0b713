import type { Actor } from "../accounts/actor.ts";
import { blocks, follows, shuns } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { raw, type Sql, sql } from "../platform/db/sql.ts";
import { type Post, selectPost } from "./post.ts";

/** Whoever is looking: a local account, a remote actor who signed the request, or nobody. */
export type Viewer = Pick<Actor, "id" | "uri"> | null;

/** A viewer that is a row of the same query. */
type ViewerRow = Record<"id" | "uri", Sql>;

function mayRead(viewer: Viewer | ViewerRow, post: Sql): Sql {
  const author = sql`${post}.author_id`;
  const isShown = sql`NOT (SELECT hidden FROM actors WHERE id = ${author})`;
  const isOpen = sql`${post}.visibility IN ('public', 'unlisted')`;
  if (!viewer) return sql`(${isOpen} AND ${isShown})`;
  return sql`(${isShown} AND (${author} = ${viewer.id} OR NOT ${blocks(author, viewer.id)} AND (
    ${isOpen}
    OR ${post}.visibility = 'private' AND ${follows(viewer.id, author)}
    OR ${viewer.uri} IN (SELECT value FROM json_each(${post}.recipients))
    OR ${viewer.uri} IN (SELECT value FROM json_each(${post}.blind_recipients)))))`;
}

/** A boost passes only if the post that it boosts passes too. */
function withOriginal(alias: string, test: (post: Sql) => Sql): Sql {
  const post = raw(alias);
  return sql`(${test(post)} AND (${post}.boost_of_id IS NULL OR EXISTS (
    SELECT 1 FROM posts original WHERE original.id = ${post}.boost_of_id AND ${test(sql`original`)})))`;
}

/** The one rule for who may see a post, as a condition on the row called `alias`. */
export function visibleTo(viewer: Viewer | ViewerRow, alias = "p"): Sql {
  return withOriginal(alias, (post) => mayRead(viewer, post));
}

/** For timelines: visible, and not by anyone whom the viewer has muted or blocked. */
export function wantedBy(viewer: Viewer, alias = "p"): Sql {
  if (!viewer) return visibleTo(viewer, alias);
  return withOriginal(alias, (post) => {
    const author = sql`${post}.author_id`;
    return sql`${mayRead(viewer, post)} AND NOT ${shuns(viewer.id, author)}`;
  });
}

export function findVisiblePost(app: App, viewer: Viewer, id: string): Promise<Post | null> {
  return selectPost(app, sql`p.id = ${id} AND ${visibleTo(viewer)}`);
}

export function findVisiblePostByUri(app: App, viewer: Viewer, uri: string): Promise<Post | null> {
  return selectPost(app, sql`p.uri = ${uri} AND ${visibleTo(viewer)}`);
}
