import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import type { Table } from "./tables.ts";

export interface Reference {
  column: string;
  parent: string;
  parentColumn: string;
}

/** Read from the database, so that a new column needs no word here. */
export interface Shape {
  /** Those that a backup holds: neither generated nor kept by triggers. */
  columns: string[];
  /** What the rows are paged by. */
  key: string[];
  references: Reference[];
}

export async function shapeOf(app: App, { name, derived = [] }: Table): Promise<Shape> {
  const [columns, references, definition] = await Promise.all([
    app.db.all<{ name: string; pk: number }>(sql`SELECT name, pk FROM pragma_table_info(${name})`),
    app.db.all<Reference>(sql`
      SELECT f."from" AS "column", f."table" AS parent,
        coalesce(f."to", (SELECT name FROM pragma_table_info(f."table") WHERE pk = f.seq + 1))
          AS parent_column
      FROM pragma_foreign_key_list(${name}) f`),
    app.db.value<string>(sql`SELECT sql FROM sqlite_master WHERE name = ${name}`),
  ]);
  const primaryKey = columns.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  return {
    columns: columns.map(({ name }) => name).filter((column) => !derived.includes(column)),
    // By rowid, a boost comes after the post that it refers to, whatever their ids.
    key: /WITHOUT ROWID\s*$/i.test(definition ?? "") ? primaryKey.map((c) => c.name) : ["rowid"],
    references,
  };
}

/** For names that came from `TABLES` or from the database, never from a page. */
export function quoted(name: string): string {
  return `"${name}"`;
}
