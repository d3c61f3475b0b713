import type { Context } from "hono";
import type { PageRequest } from "../../platform/db/paging.ts";
import type { DoorEnv } from "../../platform/http.ts";
import { idBound } from "../../platform/ids.ts";

const DEFAULT_LIMIT = 100;
const MOST = 500;

export function limitOf(c: Context<DoorEnv>): number {
  return Math.min(Math.max(Math.floor(Number(c.req.query("limit"))) || DEFAULT_LIMIT, 1), MOST);
}

/** This request's address with another `cursor`. */
export function nextUrl(c: Context<DoorEnv>, cursor: string): string {
  const url = new URL(c.req.url);
  url.searchParams.set("cursor", cursor);
  return url.href;
}

/** Answers `{items, next}` for a list that is ordered by id, newest first. */
export async function listing<T>(
  c: Context<DoorEnv>,
  list: (page: PageRequest) => Promise<T[]>,
  render: (item: T) => object,
  idOf: (item: T) => string,
): Promise<Response> {
  const limit = limitOf(c);
  const rows = await list({ limit: limit + 1, maxId: idBound(c.req.query("cursor")) });
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return c.json({
    items: rows.slice(0, limit).map(render),
    next: last ? nextUrl(c, idOf(last)) : null,
  });
}
