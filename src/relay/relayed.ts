// The relay's memory of what it has passed on. It holds ids, never posts.

import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { DAY } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";

const KEPT = 90 * DAY;
const ROWS_PER_SWEEP = 200;

/** A post, and who wrote it. */
export interface PostRef {
  uri: string;
  author: string;
}

export async function wasRelayed(app: App, uri: string): Promise<boolean> {
  return (await app.db.first(sql`SELECT 1 FROM relayed_posts WHERE uri = ${uri}`)) !== null;
}

function isSpent({ uri, author }: PostRef): Sql {
  return sql`(EXISTS (SELECT 1 FROM relayed_posts WHERE uri = ${uri})
    OR EXISTS (SELECT 1 FROM actors a WHERE a.uri = ${author} AND (a.hidden
      OR EXISTS (SELECT 1 FROM tombstones t WHERE t.uri = ${uri} AND t.actor_id = a.id))))`;
}

/** False if it has been relayed before, its Delete came first, or its author is suspended. */
export async function claimForRelaying(change: Change, post: PostRef): Promise<boolean> {
  if (await change.app.db.value(sql`SELECT ${isSpent(post)}`)) return false;
  change.require(sql`NOT ${isSpent(post)}`);
  change.add(sql`
    INSERT INTO relayed_posts (uri, author_uri, relayed_at)
    VALUES (${post.uri}, ${post.author}, ${Date.now()})`);
  return true;
}

/** Whether it was relayed as this author's and is not deleted. If so, it must be still at the commit. */
export async function requireStanding(change: Change, { uri, author }: PostRef): Promise<boolean> {
  const stands = sql`EXISTS (SELECT 1 FROM relayed_posts
    WHERE uri = ${uri} AND author_uri = ${author} AND NOT deleted)`;
  if (!(await change.app.db.value(sql`SELECT ${stands}`))) return false;
  change.require(stands);
  return true;
}

export function markRelayedDeleted(change: Change, uri: string): void {
  change.add(sql`UPDATE relayed_posts SET deleted = 1 WHERE uri = ${uri}`);
}

export async function sweepRelayed(app: App): Promise<void> {
  const old = sql`
    SELECT uri FROM relayed_posts WHERE relayed_at < ${Date.now() - KEPT} LIMIT ${ROWS_PER_SWEEP}`;
  if (await app.db.first(old))
    await app.db.write(sql`DELETE FROM relayed_posts WHERE uri IN (${old})`);
}
