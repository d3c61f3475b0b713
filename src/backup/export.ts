import type { Media } from "../media/media.ts";
import { findBytes } from "../media/store.ts";
import type { App } from "../platform/app.ts";
import { MIGRATIONS } from "../platform/db/migrations.ts";
import { join, raw, type Sql, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { isoTime } from "../platform/time.ts";
import { VERSION } from "../platform/version.ts";
import { type Page, type Position, toCursor, toPosition, type Value, writePage } from "./page.ts";
import { quoted, type Shape, shapeOf } from "./schema.ts";
import { MEDIA, rowsOf, TABLES, type Table } from "./tables.ts";

const ROWS_PER_PAGE = 200;
const BYTES_PER_PAGE = 256 * 1024;
const NO_FILE = new Uint8Array();

async function firstPage(app: App): Promise<Page> {
  const counts = await Promise.all(
    TABLES.map((table) => app.db.value<number>(sql`SELECT count(*) ${rowsOf(table)}`)),
  );
  const total = counts.reduce<number>((sum, count) => sum + (count ?? 0), 0);
  const table = TABLES.find((_, index) => counts[index])?.name;
  const backup = newId();
  const next = table ? toCursor({ backup, number: 2, done: 0, total, table, after: null }) : null;
  return {
    contents: {
      ...{ backup, number: 1, cursor: null, next, done: 0, total },
      origin: app.origin,
      handle_host: app.handleHost,
      created_at: isoTime(Date.now()),
      fedge: VERSION,
      migrations: Object.keys(MIGRATIONS),
    },
    file: NO_FILE,
  };
}

/** Under aliases, since the key may repeat a column and `Database` renames what it reads. */
async function selectValues(app: App, expressions: string[], rest: Sql): Promise<Value[][]> {
  const list = expressions.map((expression, index) => `${expression} AS c${index}`).join(", ");
  return (await app.db.all<Record<string, Value>>(sql`SELECT ${raw(list)} ${rest}`)).map((row) =>
    Object.values(row),
  );
}

interface Slice {
  rows: Value[][];
  /** The key of the last row, if more rows follow it. */
  after: Position["after"];
}

/** Measures the rows before it reads them, since 200 of the largest would not fit in memory. */
async function readSlice(
  app: App,
  table: Table,
  shape: Shape,
  after: Position["after"],
): Promise<Slice> {
  const [key, columns] = [shape.key.map(quoted), shape.columns.map(quoted)];
  insist(!after || after.length === key.length, "cursor is from another release; start again");
  const order = raw(key.join(", "));
  const rest = sql`${rowsOf(table)} AND ${after ? sql`(${order}) > (${join(after)})` : sql`1`}
    ORDER BY ${order}`;
  const most = table === MEDIA ? 1 : ROWS_PER_PAGE;
  const size = columns.map((column) => `coalesce(length(CAST(${column} AS BLOB)), 0)`).join(" + ");
  const sizes = await selectValues(app, [size], sql`${rest} LIMIT ${most}`);
  let count = 0;
  for (let bytes = 0; count < sizes.length && bytes < BYTES_PER_PAGE; count++) {
    bytes += Number(sizes[count]?.[0]);
  }
  if (count === 0) return { rows: [], after: null };
  const [rows, following] = await Promise.all([
    selectValues(app, [...key, ...columns], sql`${rest} LIMIT ${count}`),
    app.db.first(sql`SELECT 1 ${rest} LIMIT 1 OFFSET ${count}`),
  ]);
  return {
    rows: rows.map((row) => row.slice(key.length)),
    after: following ? (rows.at(-1)?.slice(0, key.length) as Position["after"]) : null,
  };
}

async function nextTable(app: App, previous: Table): Promise<string | undefined> {
  const later = TABLES.slice(TABLES.indexOf(previous) + 1);
  const filled = await Promise.all(
    later.map((table) => app.db.first(sql`SELECT 1 ${rowsOf(table)} LIMIT 1`)),
  );
  return later.find((_, index) => filled[index])?.name;
}

async function fileOf(
  app: App,
  columns: string[],
  row: Value[],
): Promise<{ file: Uint8Array; warning?: string }> {
  const stored = { file: row[columns.indexOf("file")], store: row[columns.indexOf("store")] };
  const stream = await findBytes(app, stored as Pick<Media, "file" | "store">);
  if (!stream) return { file: NO_FILE, warning: `The media store has no file ${stored.file}` };
  return { file: await new Response(stream).bytes() };
}

async function laterPage(app: App, cursor: string): Promise<Page> {
  const { backup, number, total, ...position } = toPosition(cursor);
  const table = TABLES.find(({ name }) => name === position.table);
  insist(table, "cursor is from another release; start again");
  const shape = await shapeOf(app, table);
  const { columns } = shape;
  const { rows, after } = await readSlice(app, table, shape, position.after);
  const { file, ...note } =
    table === MEDIA && rows[0] ? await fileOf(app, columns, rows[0]) : { file: NO_FILE };
  const done = position.done + rows.length;
  const name = after ? table.name : await nextTable(app, table);
  const next = name
    ? toCursor({ backup, number: number + 1, done, total, table: name, after })
    : null;
  const link = { backup, number, cursor, next, done, total };
  return { contents: { ...link, table: table.name, columns, rows, ...note }, file };
}

/** The page at `cursor`, or the first page of a new backup. */
export async function exportPage(
  app: App,
  cursor?: string,
): Promise<{ number: number; next: string | null; body: ReadableStream<Uint8Array> }> {
  const page = await (cursor === undefined ? firstPage(app) : laterPage(app, cursor));
  return { number: page.contents.number, next: page.contents.next, body: writePage(page) };
}
