import type { Actor } from "../accounts/actor.ts";
import { handleInProfileUrl } from "../accounts/address.ts";
import { parseHandle } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import { chunks } from "../platform/lists.ts";
import { perform } from "../platform/work/change.ts";
import {
  type ListFile,
  type ListFormat,
  type ListRow,
  type RowError,
  readList,
  Unusable,
} from "../text/csv/read.ts";
import { writeCsv } from "../text/csv/write.ts";
import { startFollowing } from "./follow-imported.ts";

const MASTODON_HEADER = ["Account address", "Show boosts", "Notify on new posts", "Languages"];
const HANDLE_LENGTH = 320;
const ROWS_PER_STATEMENT = 1000;
// With the words that spreadsheets in other languages save them as.
const YES = /^(?:true|t|yes|y|1|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;
const NO = /^(?:false|f|no|n|0|falsch|faux|falso|onwaar)$/i;

type Column = "handle" | "showBoosts" | "notify" | "mute";

interface Wanted {
  line: number;
  handle: string;
  showBoosts: boolean;
  notify: boolean;
}

function readHandle(text: string): string | null {
  if (text.length > HANDLE_LENGTH) return null;
  const handle = handleInProfileUrl(text) ?? parseHandle(text);
  return handle?.host ? `${handle.username}@${handle.host}` : null;
}

const FORMAT: ListFormat<Column> = {
  key: "handle",
  isKey: (cell) => readHandle(cell) !== null,
  columns: {
    handle: ["account address", "account", "address", "handle", "acct"],
    showBoosts: ["show boosts", "show reblogs"],
    notify: ["notify on new posts", "notify"],
    mute: ["hide notifications"],
  },
  withoutHeader: () => ["handle", "showBoosts", "notify"],
};

function readFlag(text: string, name: string, usual: boolean): boolean | Unusable {
  if (text === "") return usual;
  if (YES.test(text) || NO.test(text)) return YES.test(text);
  return new Unusable(`${name} must be true or false, not "${text.slice(0, 40)}"`);
}

function readRow({ line, cell }: ListRow<Column>): Wanted | Unusable {
  // Mastodon exports it beside the follows, and it differs from them only in this column.
  insist(cell("mute") === "", "This is a list of muted accounts, not of follows");
  const handle = readHandle(cell("handle"));
  if (handle === null) return new Unusable("It is not a handle such as name@example.com");
  const showBoosts = readFlag(cell("showBoosts"), "Show boosts", true);
  if (showBoosts instanceof Unusable) return showBoosts;
  const notify = readFlag(cell("notify"), "Notify on new posts", false);
  return notify instanceof Unusable ? notify : { line, handle, showBoosts, notify };
}

/** Those that were asked and have not answered too, so that a second move loses none. */
function followsOf(app: App, account: Actor): Sql {
  return sql`
    SELECT a.username || '@' || coalesce(a.handle_host, ${app.handleHost}) AS handle,
      f.show_boosts, f.notify
    FROM follows f CROSS JOIN actors a ON a.id = f.followee_id
    WHERE f.follower_id = ${account.id} AND NOT a.hidden`;
}

export interface FollowImport {
  /** To be looked up and followed by tasks. */
  added: number;
  /** Followed already, or named twice. */
  skipped: number;
  errors: RowError[];
}

/** Takes Mastodon's CSV or a plain list of handles. Forgets the failures of an earlier import. */
export async function importFollows(
  app: App,
  account: Actor,
  file: ListFile,
): Promise<FollowImport> {
  insist(!account.suspended, "A suspended account cannot follow");
  const { items, errors } = readList(file, FORMAT, readRow);
  const followed = await app.db.all<{ handle: string }>(followsOf(app, account));
  const seen = new Set(followed.map(({ handle }) => handle.toLowerCase()));
  const fresh = items.filter(({ handle }) => {
    const key = handle.toLowerCase();
    return !seen.has(key) && seen.add(key);
  });
  await perform(app, (change) => {
    change.add(sql`DELETE FROM follow_imports WHERE account_id = ${account.id} AND due_at IS NULL`);
    for (const rows of chunks(fresh, ROWS_PER_STATEMENT)) {
      change.add(sql`
        INSERT OR REPLACE INTO follow_imports (account_id, handle, line, show_boosts, notify, due_at)
        SELECT ${account.id}, value ->> 'handle', value ->> 'line', value ->> 'showBoosts',
          value ->> 'notify', ${Date.now()} FROM json_each(${rows})`);
    }
    if (fresh.length > 0) startFollowing(change, account);
  });
  return { added: fresh.length, skipped: items.length - fresh.length, errors };
}

export interface FollowImportProgress {
  /** Rows that have not been tried yet, or will be tried again. */
  waiting: number;
  errors: RowError[];
}

export async function followImportProgress(
  app: App,
  account: Actor,
): Promise<FollowImportProgress> {
  const rows = sql`FROM follow_imports WHERE account_id = ${account.id}`;
  const [waiting, errors] = await Promise.all([
    app.db.value<number>(sql`SELECT count(*) ${rows} AND due_at IS NOT NULL`),
    app.db.all<RowError>(
      sql`SELECT line, handle AS value, cause ${rows} AND due_at IS NULL ORDER BY line`,
    ),
  ]);
  return { waiting: waiting ?? 0, errors };
}

/** As Mastodon's CSV. */
export async function exportFollows(app: App, account: Actor): Promise<string> {
  const rows = await app.db.all<{ handle: string; showBoosts: number; notify: number }>(
    sql`${followsOf(app, account)} ORDER BY handle`,
  );
  return writeCsv(
    MASTODON_HEADER,
    rows.map((row) => [row.handle, String(row.showBoosts === 1), String(row.notify === 1), ""]),
  );
}
