import type { Context } from "hono";
import type { PageRequest } from "../platform/db/paging.ts";
import type { DoorEnv } from "../platform/http.ts";
import { idBound } from "../platform/ids.ts";

const CURSORS = ["max_id", "since_id", "min_id"];

/** `limit` is the default, and a client may ask for up to `most`. */
export function pageOf(c: Context<DoorEnv>, limit = 20, most = 2 * limit): PageRequest {
  const asked = Math.floor(Number(c.req.query("limit")));
  const [maxId, sinceId, minId] = CURSORS.map((name) => idBound(c.req.query(name)));
  return { limit: asked > 0 ? Math.min(asked, most) : limit, maxId, sinceId, minId };
}

/** Answers a page of `entities` with its `Link` header. `rows` are the ones that were read for it. */
export function paged(
  c: Context<DoorEnv>,
  page: PageRequest,
  rows: { cursor: string }[],
  entities: object[],
): Response {
  const link = (name: string, cursor: string, rel: string): string => {
    const url = new URL(c.req.url);
    for (const stale of CURSORS) url.searchParams.delete(stale);
    url.searchParams.set(name, cursor);
    // masto.js splits the header at every comma.
    return `<${url.href.replaceAll(",", "%2C")}>; rel="${rel}"`;
  };
  const newest = rows[0]?.cursor;
  const oldest = rows.at(-1)?.cursor;
  if (newest !== undefined && oldest !== undefined) {
    const hasOlder = rows.length >= page.limit || page.minId !== undefined;
    // toot needs `next` to come first.
    const links = [
      ...(hasOlder ? [link("max_id", oldest, "next")] : []),
      link("min_id", newest, "prev"),
    ];
    c.header("Link", links.join(", "));
  }
  return c.json(entities);
}
