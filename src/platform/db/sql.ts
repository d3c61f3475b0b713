import sql, { empty, join, raw, Sql } from "sql-template-tag";

export { empty, join, raw, Sql, sql };

function columnOf(property: string): string {
  return property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function definedEntries(record: object): [string, unknown][] {
  return Object.entries(record).filter(([, value]) => value !== undefined);
}

/** `(a, b) VALUES (?, ?)`. The record's camelCase keys name the columns, so never pass user input. */
export function columnsAndValues(record: object): Sql {
  const entries = definedEntries(record);
  const columns = entries.map(([property]) => columnOf(property)).join(", ");
  return sql`(${raw(columns)}) VALUES (${join(entries.map(([, value]) => value))})`;
}

/** `a = ?, b = ?`, for the properties that are not undefined. */
export function assignments(record: object): Sql {
  return join(
    definedEntries(record).map(([property, value]) => sql`${raw(columnOf(property))} = ${value}`),
  );
}

/** A list for `IN`. It is one parameter however long it is, since D1 binds at most 100. */
export function each(values: readonly unknown[]): Sql {
  return sql`(SELECT value FROM json_each(${values}))`;
}

/** Decodes the columns of a row that SQLite keeps as JSON text or as 0 and 1. */
export function rowDecoder<T>(columns: {
  json?: (keyof T & string)[];
  flags?: (keyof T & string)[];
}): (row: Record<string, unknown>) => T {
  return (row) => {
    for (const name of columns.json ?? []) {
      const text = row[name];
      if (typeof text === "string") row[name] = JSON.parse(text);
    }
    for (const name of columns.flags ?? []) row[name] = Boolean(row[name]);
    return row as T;
  };
}
