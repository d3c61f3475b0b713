import { findActor } from "../accounts/actor.ts";
import { settingsOf } from "../accounts/settings.ts";
import { each, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { chunks } from "../platform/lists.ts";
import { type Change, perform, type Task } from "../platform/work/change.ts";
import { addPost } from "../posts/local/publish.ts";
import { NO_CONTENT } from "../posts/post.ts";
import type { Feed } from "./feed.ts";
import { abridged, entryHtml } from "./prose.ts";
import type { Entry } from "./read.ts";

const POSTS_PER_TASK = 5;
/** So that one parameter stays under D1's 2 MB. */
const ROWS_PER_STATEMENT = 20;

interface Source {
  feed: string;
  account: string;
}

async function postOldest(change: Change, source: Source): Promise<void> {
  const { app } = change;
  const [account, settings, waiting] = await Promise.all([
    findActor(app, source.account),
    settingsOf(app, source.account),
    app.db.all<{ id: string; entry: string }>(sql`
      SELECT id, entry FROM feed_entries WHERE feed_id = ${source.feed}
      ORDER BY id LIMIT ${POSTS_PER_TASK + 1}`),
  ]);
  const taken = waiting.slice(0, POSTS_PER_TASK);
  if (!account || taken.length === 0) return;
  const rows = sql`FROM feed_entries
    WHERE feed_id = ${source.feed} AND id IN ${each(taken.map(({ id }) => id))}`;
  change.require(sql`(SELECT count(*) ${rows}) = ${taken.length}`);
  change.add(sql`DELETE ${rows}`);
  if (waiting.length > taken.length) change.enqueue(postEntries, source);
  if (account.hidden || account.memorial) return;

  for (const { entry } of taken) {
    const html = entryHtml(JSON.parse(entry) as Entry);
    if (html === "") continue;
    const content = { ...NO_CONTENT, content: html, language: settings.defaultLanguage };
    const composed = { type: "Note" as const, content, mentioned: [], unresolved: [] };
    await addPost(change, account, newId(), composed, { visibility: settings.defaultVisibility });
  }
}

/** Posts a few of a feed's waiting entries, and leaves the rest to the next task. */
export const postEntries: Task<Source> = {
  kind: "post-feed-entries",
  // A change of its own, which is built again if another task takes the same entries first.
  run: ({ app }, source) => perform(app, (change) => postOldest(change, source)),
};

/** Has the entries posted in this order once `change` commits. */
export function queueEntries(change: Change, feed: Feed, entries: Entry[]): void {
  const rows = entries.map(({ title, summary, link }) => ({
    id: newId(),
    entry: { title: abridged(title), summary: abridged(summary), link },
  }));
  for (const part of chunks(rows, ROWS_PER_STATEMENT)) {
    change.add(sql`
      INSERT INTO feed_entries SELECT ${feed.id}, value ->> 'id', value -> 'entry' FROM json_each(${part})`);
  }
  if (rows.length > 0) change.enqueue(postEntries, { feed: feed.id, account: feed.accountId });
}
