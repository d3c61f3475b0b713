import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { columnsAndValues, sql } from "../platform/db/sql.ts";
import { found, Refusal } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { Change } from "../platform/work/change.ts";
import type { Feed } from "./feed.ts";
import { fetchFeed, UNREAD } from "./fetch.ts";
import { findNew } from "./novelty.ts";
import { titleText } from "./prose.ts";

/** Reads the feed, and notes its entries as seen. Refuses with the cause, and then stores nothing. */
export async function addFeed(app: App, account: Actor, address: string): Promise<Feed> {
  const parsed = URL.parse(address.trim());
  insist(parsed && /^https?:$/.test(parsed.protocol), "url must be an http or https URL");
  parsed.hash = "";
  const url = parsed.href;
  const { version, document } = await fetchFeed(app, url, UNREAD);
  const { title, entries } = found(document, "Feed");
  const now = Date.now();
  const row = {
    ...version,
    id: newId(),
    accountId: account.id,
    url,
    title: titleText(title),
    failures: 0,
    lastError: null,
    checkedAt: now,
    checkAt: now,
  };
  const change = new Change(app);
  change.require(
    sql`NOT EXISTS (SELECT 1 FROM feeds WHERE account_id = ${account.id} AND url = ${url})`,
  );
  change.add(
    sql`INSERT INTO feeds ${columnsAndValues(row)}`,
    sql`INSERT INTO feed_marks (feed_id, marks) VALUES (${row.id}, ${findNew(entries, "").marks})`,
  );
  if (await change.commit()) return { ...row, username: account.username };
  throw new Refusal(409, `${account.username} already posts the feed ${url}`);
}
