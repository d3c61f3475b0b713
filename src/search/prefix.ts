// Both searches read a range of an index, so they find only what begins with the text.

import { type Actor, selectActors } from "../accounts/actor.ts";
import { blocks, followedBy, follows } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { empty, type Sql, sql } from "../platform/db/sql.ts";
import { type Viewer, visibleTo } from "../posts/visibility.ts";
import { TAG, tagTimeline } from "../timelines/names.ts";

/** How many matches of each index are ranked. A longer text finds the others. */
const CANDIDATES = 100;
const LAST_CHARACTER = "\u{10FFFF}";

export interface SearchWindow {
  limit: number;
  offset: number;
}

function beginsWith(column: Sql, prefix: string): Sql {
  return sql`${column} >= ${prefix} AND ${column} < ${prefix + LAST_CHARACTER}`;
}

function matchesHandle(app: App, username: string, host: string | undefined): Sql {
  if (host === undefined) return beginsWith(sql`username`, username);
  return sql`username = ${username}
    AND ${beginsWith(sql`coalesce(handle_host, ${app.handleHost})`, host.toLowerCase())}`;
}

/** By username, handle or display name: an exact username first, then the followed, then the local. */
export async function searchAccounts(
  app: App,
  viewer: Viewer,
  text: string,
  { limit, offset, onlyFollowed = false }: SearchWindow & { onlyFollowed?: boolean | undefined },
): Promise<Actor[]> {
  const typed = text.replace(/^@/, "");
  const [username = "", host] = typed.split("@");
  if (username === "" || (onlyFollowed && !viewer)) return [];
  const id = sql`actors.id`;
  const isFollowed = viewer ? follows(viewer.id, id) : sql`(1 = 0)`;
  const among =
    viewer && onlyFollowed
      ? sql`(${followedBy(viewer.id)}) CROSS JOIN actors ON id = followee_id`
      : sql`actors`;
  const candidates = (match: Sql): Sql => sql`
    SELECT id FROM (SELECT id FROM ${among} WHERE ${match} AND NOT hidden
      ${viewer ? sql`AND NOT ${blocks(id, viewer.id)}` : empty} LIMIT ${CANDIDATES})`;
  return selectActors(
    app,
    sql`id IN (
        ${candidates(matchesHandle(app, username, host))} UNION ALL
        ${candidates(sql`name <> '' AND ${beginsWith(sql`name COLLATE NOCASE`, typed)}`)})
      ORDER BY username = ${username} DESC, ${isFollowed} DESC, host IS NULL DESC, username, id
      LIMIT ${limit} OFFSET ${offset}`,
  );
}

/** In alphabetical order, those of which the viewer may see a post. */
export async function searchHashtags(
  app: App,
  viewer: Viewer,
  text: string,
  { limit, offset }: SearchWindow,
): Promise<string[]> {
  const prefix = tagTimeline(text.replace(/^[#＃]/, ""));
  if (prefix === TAG) return [];
  const firstTag = (bound: Sql): Sql => sql`(SELECT min(timeline) FROM timeline_entries
    WHERE ${bound} AND timeline < ${prefix + LAST_CHARACTER})`;
  // Steps from one name to the next, without reading the posts between.
  const rows = await app.db.all<{ name: string }>(sql`
    WITH RECURSIVE tags (name) AS (
      SELECT ${firstTag(sql`timeline >= ${prefix}`)}
      UNION ALL
      SELECT ${firstTag(sql`timeline > name`)} FROM tags WHERE name IS NOT NULL
      LIMIT ${CANDIDATES})
    SELECT name FROM tags WHERE EXISTS (
      SELECT 1 FROM timeline_entries e CROSS JOIN posts p ON p.id = e.post_id
      WHERE e.timeline = tags.name AND ${visibleTo(viewer)})
    LIMIT ${limit} OFFSET ${offset}`);
  return rows.map(({ name }) => name.slice(TAG.length));
}
