import { currentStore, writeFile } from "../media/store.ts";
import type { App } from "../platform/app.ts";
import { Sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import type { Rows, Value } from "./page.ts";
import { quoted, type Shape, shapeOf } from "./schema.ts";
import { DISPOSABLE, MEDIA, TABLES, type Table } from "./tables.ts";

/**
 * Gives a row's `INSERT`. Pages are read at different times, so a row that was written during the
 * export may lack its parent, or repeat another that was replaced. Such a row is left out.
 */
function inserter(table: Table, shape: Shape, columns: string[]): (row: Value[]) => Sql {
  const references = shape.references.filter(({ column }) => columns.includes(column));
  const names = columns.map(quoted);
  const parentsExist = references.map(({ column, parent, parentColumn }) => {
    const value = `given.${quoted(column)}`;
    return ` AND (${value} IS NULL OR EXISTS (
      SELECT 1 FROM ${quoted(parent)} parent WHERE parent.${quoted(parentColumn)} = ${value}))`;
  });
  // Cut at the parameters once, since it is the same for every row.
  const strings = `
    INSERT INTO ${quoted(table.name)} (${names.join(", ")})
    SELECT * FROM (SELECT ${names.map((name) => `? AS ${name}`).join(", ")}) given
    WHERE 1${parentsExist.join("")} ON CONFLICT DO NOTHING`.split("?");
  return (row) => new Sql(strings, row);
}

/** Stores a media page's file in whichever store this server uses, and gives its row to match. */
async function storeFile(app: App, page: Rows, row: Value[], bytes: Uint8Array): Promise<Value[]> {
  const file = String(row[page.columns.indexOf("file")]);
  const store = currentStore(app);
  if (page.warning === undefined) await writeFile(app, { file, store }, bytes);
  return row.map((value, index) => (page.columns[index] === "store" ? store : value));
}

/** The statements that restore a page. A column that the page lacks takes its default. */
export async function loadRows(app: App, page: Rows, file: Uint8Array): Promise<Sql[]> {
  if (Object.hasOwn(DISPOSABLE, page.table)) return [];
  const unknown = (what: string): string =>
    `Page ${page.number} has ${what}, which this release does not know. Is the backup from a newer Fedge?`;
  const table = TABLES.find(({ name }) => name === page.table);
  insist(table, unknown(`the table ${page.table}`));
  const shape = await shapeOf(app, table);
  const stray = page.columns.find((column) => !shape.columns.includes(column));
  insist(stray === undefined, unknown(`the column ${table.name}.${stray}`));
  insist(
    page.columns.length > 0 &&
      new Set(page.columns).size === page.columns.length &&
      page.rows.every((row) => row.length === page.columns.length),
    `Page ${page.number} of the backup is damaged: its rows do not fit its columns`,
  );
  const [first] = page.rows;
  const rows = table === MEDIA && first ? [await storeFile(app, page, first, file)] : page.rows;
  return rows.map(inserter(table, shape, page.columns));
}
