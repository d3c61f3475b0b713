import type { App } from "../platform/app.ts";
import { assignments, type Sql, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { timeOfId } from "../platform/ids.ts";
import { log } from "../platform/log/logger.ts";
import { MINUTE } from "../platform/time.ts";
import { Change, perform, type Task } from "../platform/work/change.ts";
import { type Feed, findFeed } from "./feed.ts";
import { fetchFeed } from "./fetch.ts";
import { findNew } from "./novelty.ts";
import { queueEntries } from "./post.ts";
import { titleText } from "./prose.ts";
import type { Entry } from "./read.ts";

const INTERVAL = 30 * MINUTE;
const MOST_DOUBLINGS = 3;
const FEEDS_PER_TICK = 10;

function failed(id: string, cause: string): Sql {
  return sql`UPDATE feeds SET failures = failures + 1, last_error = ${cause},
    checked_at = ${Date.now()} WHERE id = ${id}`;
}

async function takeNew(change: Change, feed: Feed, entries: Entry[]): Promise<number> {
  const row = sql`FROM feed_marks WHERE feed_id = ${feed.id}`;
  const seen = await change.app.db.first<{ revision: number; marks: string }>(
    sql`SELECT revision, marks ${row}`,
  );
  if (!seen) return 0;
  const { fresh, marks } = findNew(entries, seen.marks);
  if (marks === seen.marks) return 0;
  change.require(sql`(SELECT revision ${row}) = ${seen.revision}`);
  change.add(
    sql`UPDATE feed_marks SET marks = ${marks}, revision = revision + 1 WHERE feed_id = ${feed.id}`,
  );
  queueEntries(change, feed, fresh);
  return fresh.length;
}

/** Gives the number of new entries, which tasks then post. A fault of the feed is noted in its row. */
export async function checkFeed(app: App, feed: Feed, onlyStart = false): Promise<number> {
  try {
    const { version, document } = await fetchFeed(app, feed.url, feed, onlyStart);
    const title = document ? titleText(document.title) : feed.title;
    const outcome = { ...version, title, failures: 0, lastError: null, checkedAt: Date.now() };
    return await perform(app, (change) => {
      change.add(sql`UPDATE feeds SET ${assignments(outcome)} WHERE id = ${feed.id}`);
      return document ? takeNew(change, feed, document.entries) : 0;
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    log.warning("A feed could not be read", { feed: feed.id });
    await app.db.write(failed(feed.id, error.message));
    return 0;
  }
}

export const checkDueFeed: Task<{ feed: string }> = {
  kind: "check-feed",
  async run({ app }, { feed: id }, { interrupted }) {
    const feed = await findFeed(app, id);
    if (feed) await checkFeed(app, feed, interrupted);
  },
  giveUp: (change, { feed }) =>
    change.add(failed(feed, "The check did not finish; see the Worker's log")),
};

/** A new feed is checked soon and often, since that is when its owner is watching. */
function waitAfter({ id, failures }: Pick<Feed, "id" | "failures">, now: number): number {
  return Math.min(now - timeOfId(id), INTERVAL * 2 ** Math.min(failures, MOST_DOUBLINGS));
}

export async function sweepFeeds(app: App): Promise<void> {
  const now = Date.now();
  const due = await app.db.all<Pick<Feed, "id" | "failures"> & { isIdle: number }>(sql`
    SELECT f.id, f.failures, a.hidden OR a.memorial AS is_idle
    FROM feeds f CROSS JOIN actors a ON a.id = f.account_id
    WHERE f.check_at <= ${now} ORDER BY f.check_at LIMIT ${FEEDS_PER_TICK}`);
  const change = new Change(app);
  for (const feed of due) {
    change.add(
      sql`UPDATE feeds SET check_at = ${now + waitAfter(feed, now)} WHERE id = ${feed.id}`,
    );
    if (!feed.isIdle) change.enqueue(checkDueFeed, { feed: feed.id });
  }
  await change.commit();
}
