import type { Context } from "hono";
import * as z from "zod/mini";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { SEARCH_TYPES, type Search, search } from "../../search/search.ts";
import { normalizeHashtag } from "../../text/render.ts";
import { accountOf, viewerOf } from "../auth.ts";
import { tagEntity } from "../entities/tag.ts";
import { pageOf } from "../paging.ts";
import { flag, number, optional, readParams, text } from "../params.ts";
import { accountEntities, statusEntities } from "../render.ts";

const SEARCH = z.object({
  q: text,
  type: optional(z.enum(SEARCH_TYPES), ""),
  resolve: flag,
  following: flag,
  offset: optional(z.pipe(number, z.uint32()), ""),
});

async function readSearch(c: Context<DoorEnv>, defaultLimit: number): Promise<Search> {
  const { q, type, resolve, following, offset = 0 } = await readParams(c, SEARCH);
  const { limit } = pageOf(c, defaultLimit);
  return { text: q, type, fetch: resolve, onlyFollowed: following, limit, offset };
}

export const searchRoutes = createRoutes()
  .get("/v2/search", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:search");
    const { actors, posts, hashtags } = await search(app, viewer, await readSearch(c, 20));
    const [accounts, statuses] = await Promise.all([
      accountEntities(app, actors),
      statusEntities(app, viewer, posts),
    ]);
    return c.json({ accounts, statuses, hashtags: hashtags.map((name) => tagEntity(app, name)) });
  })
  .get("/v1/accounts/search", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "read:accounts");
    const { actors } = await search(app, me, { ...(await readSearch(c, 40)), type: "accounts" });
    return c.json(await accountEntities(app, actors));
  })
  .get("/v1/tags/:name", (c) =>
    c.json(tagEntity(c.env.app, normalizeHashtag(c.req.param("name")))),
  );
