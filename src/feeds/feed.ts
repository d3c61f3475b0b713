import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";

/** What tells whether a feed has changed since it was last read. */
export interface Version {
  etag: string | null;
  lastModified: string | null;
  digest: string | null;
}

/** A row of `feeds`, with its account's name. */
export interface Feed extends Version {
  id: string;
  accountId: string;
  username: string;
  url: string;
  title: string;
  /** Checks that have failed in a row. */
  failures: number;
  lastError: string | null;
  checkedAt: number;
  /** When the cron next checks it. */
  checkAt: number;
}

function selectFeeds(app: App, rest: Sql): Promise<Feed[]> {
  return app.db.all<Feed>(sql`
    SELECT f.*, a.username FROM feeds f CROSS JOIN actors a ON a.id = f.account_id WHERE ${rest}`);
}

export async function findFeed(app: App, id: string): Promise<Feed | null> {
  return (await selectFeeds(app, sql`f.id = ${id}`))[0] ?? null;
}

/** Newest first. With `failing`, only those whose last check failed. */
export function listFeeds(app: App, page: PageRequest, { failing = false } = {}): Promise<Feed[]> {
  return selectFeeds(app, sql`f.failures >= ${Number(failing)} ${pageClause("f.id", page)}`);
}

/** Its posts stay. Entries that were still waiting are not posted. */
export async function removeFeed(app: App, id: string): Promise<void> {
  const [removed] = await app.db.write(sql`DELETE FROM feeds WHERE id = ${id} RETURNING id`);
  found(removed, "Feed");
}
