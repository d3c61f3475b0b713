import { empty, raw, type Sql, sql } from "./sql.ts";

/** A window on a list that is ordered newest first. Every bound is exclusive. */
export interface PageRequest {
  limit: number;
  maxId?: string | undefined;
  /** The newest items above this id. */
  sinceId?: string | undefined;
  /** The items right above this id. */
  minId?: string | undefined;
}

/** The end of a `WHERE` clause: the bounds on `column`, the order and the limit. */
export function pageClause(column: string, page: PageRequest): Sql {
  const key = raw(column);
  const above = page.minId ?? page.sinceId;
  return sql`
    ${page.maxId === undefined ? empty : sql`AND ${key} < ${page.maxId}`}
    ${above === undefined ? empty : sql`AND ${key} > ${above}`}
    ORDER BY ${key} ${raw(page.minId === undefined ? "DESC" : "ASC")} LIMIT ${page.limit}`;
}

/** Puts the rows that `pageClause` chose in the order in which they are shown. */
export function newestFirst<T>(rows: T[], page: PageRequest): T[] {
  return page.minId === undefined ? rows : rows.toReversed();
}

/** An item with the id that orders its list, where that is not the item's own id. */
export interface Listed<T> {
  cursor: string;
  item: T;
}
