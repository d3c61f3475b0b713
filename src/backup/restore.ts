import type { App } from "../platform/app.ts";
import { StorageError } from "../platform/db/database.ts";
import { MIGRATIONS } from "../platform/db/migrations.ts";
import { raw, type Sql, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { pinOrigin } from "../platform/origin.ts";
import { type Change, perform } from "../platform/work/change.ts";
import { loadRows } from "./load-rows.ts";
import { type Manifest, type Page, type Rows, readPage } from "./page.ts";
import { reconciliation } from "./reconcile.ts";
import { quoted } from "./schema.ts";
import { TABLES } from "./tables.ts";

/** No passing failure of the storage: no later try would do better. */
const MISFIT = /SQLITE_(?:CONSTRAINT|MISMATCH|TOOBIG)|malformed JSON/;

/** The last page that was taken. Kept in `settings` as `restoring`, and at the end as `restored`. */
type Mark = Pick<Manifest, "backup" | "number" | "next" | "done" | "total">;

export interface Progress {
  /** The number of the page to send next. Null when the restore is complete. */
  next: number | null;
  done: number;
  total: number;
}

export interface RestoreStatus extends Progress {
  state: "empty" | "restoring" | "in-use";
}

function progressOf({ number, next, done, total }: Mark): Progress {
  return { next: next === null ? null : number + 1, done, total };
}

function setting(name: string): Sql {
  return sql`SELECT value FROM settings WHERE name = ${name}`;
}

async function readMark(app: App, name: "restoring" | "restored"): Promise<Mark | null> {
  return JSON.parse((await app.db.value<string>(setting(name))) ?? "null") as Mark | null;
}

/** Names the first thing that shows the server to be in use, and is NULL if there is none. */
function signOfUse(): Sql {
  const cases = TABLES.filter(({ incidental }) => !incidental).map(
    ({ name }) => `WHEN EXISTS (SELECT 1 FROM ${quoted(name)}) THEN '${name.replaceAll("_", " ")}'`,
  );
  return sql`SELECT CASE WHEN EXISTS (SELECT 1 FROM accounts) THEN 'accounts'
    ${raw(cases.join(" "))} WHEN EXISTS (${setting("origin")}) THEN 'a pinned origin' END`;
}

function clearTables(change: Change): void {
  for (const { name, spared = "0" } of TABLES.toReversed()) {
    change.add(raw(`DELETE FROM ${quoted(name)} WHERE NOT (${spared})`));
  }
}

/** Records the page as taken. The last one opens the server. */
function advance(change: Change, { backup, number, next, done, total }: Mark): void {
  const mark: Mark = { backup, number, next, done, total };
  change.add(
    sql`DELETE FROM settings WHERE name = 'restoring'`,
    sql`INSERT INTO settings (name, value) VALUES (${next ? "restoring" : "restored"}, ${mark})`,
  );
  if (next !== null) return;
  pinOrigin(change);
  change.add(...reconciliation(change.app));
}

function checkFit(app: App, manifest: Manifest): void {
  const { origin, handle_host: handleHost } = manifest;
  const unknown = manifest.migrations.find((name) => !Object.hasOwn(MIGRATIONS, name));
  insist(
    unknown === undefined,
    `The backup is from a newer Fedge (${manifest.fedge}), with the migration ${unknown}. Upgrade this server first`,
  );
  insist(
    origin === app.origin,
    `The backup is of ${origin}, but this server's origin is ${app.origin}. Every id holds the origin, so set ORIGIN to ${origin}`,
  );
  insist(
    handleHost === app.handleHost,
    `The backup's handles end in @${handleHost}, but this server's in @${app.handleHost}. Set HANDLE_HOST to ${handleHost}`,
  );
}

async function begin(change: Change, manifest: Manifest): Promise<void> {
  const use = await change.app.db.value<string>(signOfUse());
  if (use !== null) {
    throw new Refusal(409, `This server is not empty: it has ${use}. Restore into a new database`);
  }
  checkFit(change.app, manifest);
  change.require(sql`(${signOfUse()}) IS NULL AND NOT EXISTS (${setting("restoring")})`);
  clearTables(change);
}

async function goOn(change: Change, mark: Mark, page: Rows, file: Uint8Array): Promise<void> {
  const wanted = mark.number + 1;
  insist(page.number === wanted, `Page ${wanted} is missing: this one is page ${page.number}`);
  insist(page.cursor === mark.next, `Page ${wanted} does not follow from page ${mark.number}`);
  change.require(sql`(${setting("restoring")}) ->> 'next' = ${mark.next}`);
  change.add(...(await loadRows(change.app, page, file)));
}

async function take(change: Change, { contents, file }: Page): Promise<Progress> {
  const [mark, finished] = await Promise.all([
    readMark(change.app, "restoring"),
    readMark(change.app, "restored"),
  ]);
  const { backup, number } = contents;
  if (mark?.backup === backup && number <= mark.number) return progressOf(mark);
  if (finished?.backup === backup && number > 1) return progressOf(finished);

  if ("table" in contents) {
    insist(mark, `A restore begins with page 1, and this is page ${number}`);
    insist(mark.backup === backup, `Page ${number} is from another backup than page 1`);
    await goOn(change, mark, contents, file);
  } else if (mark) {
    throw new Refusal(
      409,
      "This server is being restored from another backup. Finish that, or abandon it with DELETE /api/admin/restore",
    );
  } else {
    await begin(change, contents);
  }
  advance(change, contents);
  return progressOf(contents);
}

/** Takes one page, whole or not at all. A page that was taken before only gives the progress. */
export async function restorePage(app: App, bytes: Uint8Array): Promise<Progress> {
  const page = readPage(bytes);
  return perform(app, (change) => take(change, page)).catch((error: unknown) => {
    if (!(error instanceof StorageError && MISFIT.test(error.message))) throw error;
    const { number } = page.contents;
    throw new Refusal(422, `Page ${number} does not fit this release's tables: ${error.message}`);
  });
}

export async function restoreStatus(app: App): Promise<RestoreStatus> {
  const [mark, use] = await Promise.all([readMark(app, "restoring"), app.db.value(signOfUse())]);
  if (mark) return { state: "restoring", ...progressOf(mark) };
  return { state: use ? "in-use" : "empty", next: use ? null : 1, done: 0, total: 0 };
}

/** Empties a half-restored server. Media files stay in the store, unserved, to be overwritten. */
export function abandonRestore(app: App): Promise<void> {
  return perform(app, async (change) => {
    if (!(await readMark(app, "restoring"))) throw new Refusal(409, "No restore is under way");
    change.require(sql`EXISTS (${setting("restoring")})`);
    clearTables(change);
  });
}
