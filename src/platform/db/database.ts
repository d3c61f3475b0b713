import { messageOf } from "../errors.ts";
import type { Sql } from "./sql.ts";

export type Row = Record<string, unknown>;

/** D1 failed. Nothing of the batch was written, unless only its answer was lost. */
export class StorageError extends Error {
  constructor(cause: unknown) {
    super(messageOf(cause), { cause });
    this.name = "StorageError";
  }
}

interface WaitingRead {
  query: Sql;
  resolve(rows: Row[]): void;
  reject(error: unknown): void;
}

const properties = new Map<string, string>();

function propertyOf(column: string): string {
  let property = properties.get(column);
  if (property === undefined) {
    property = column.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
    properties.set(column, property);
  }
  return property;
}

function camelCased(row: Row): Row {
  const result: Row = {};
  for (const column in row) result[propertyOf(column)] = row[column];
  return result;
}

function toParameter(value: unknown): unknown {
  if (typeof value === "boolean") return Number(value);
  return typeof value === "object" && value !== null ? JSON.stringify(value) : value;
}

/**
 * D1 for one invocation. Rows come back with camelCase keys; booleans and objects are bound as
 * 0 or 1 and as JSON. Reads that start together, as under `Promise.all`, travel as one batch,
 * which counts as one of the invocation's 50 queries.
 */
export class Database {
  readonly #d1: D1Database;
  #waiting: WaitingRead[] = [];

  constructor(d1: D1Database) {
    this.#d1 = d1;
  }

  all<T = Row>(query: Sql): Promise<T[]> {
    return new Promise<Row[]>((resolve, reject) => {
      if (this.#waiting.push({ query, resolve, reject }) === 1) queueMicrotask(() => this.#flush());
    }) as Promise<T[]>;
  }

  async first<T = Row>(query: Sql): Promise<T | null> {
    return (await this.all<T>(query))[0] ?? null;
  }

  /** The first column of the first row. */
  async value<T>(query: Sql): Promise<T | null> {
    return (Object.values((await this.first(query)) ?? {})[0] ?? null) as T | null;
  }

  /** Runs the statements as one transaction, and gives each one's rows. */
  async batch(statements: Sql[]): Promise<Row[][]> {
    try {
      const results = await this.#d1.batch<Row>(
        statements.map(({ sql, values }) => this.#d1.prepare(sql).bind(...values.map(toParameter))),
      );
      return results.map((result) => result.results.map(camelCased));
    } catch (error) {
      throw new StorageError(error);
    }
  }

  /** Runs one statement that writes, and gives the rows of its `RETURNING`. */
  async write<T = Row>(statement: Sql): Promise<T[]> {
    return (await this.batch([statement]))[0] as T[];
  }

  async #flush(): Promise<void> {
    const reads = this.#waiting;
    this.#waiting = [];
    try {
      const results = await this.batch(reads.map(({ query }) => query));
      for (const [index, read] of reads.entries()) read.resolve(results[index] ?? []);
    } catch (error) {
      for (const read of reads) read.reject(error);
    }
  }
}
