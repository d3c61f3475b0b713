import * as z from "zod/mini";
import { createRoutes } from "../../platform/http.ts";
import { resolveAddress } from "../../search/resolve.ts";
import { viewerOf } from "../auth.ts";
import { accountEntity } from "../entities/account.ts";
import { flag, readParams, text } from "../params.ts";
import { statusEntities } from "../render.ts";

const SEARCH = z.object({ q: text, resolve: flag });

export const searchRoutes = createRoutes().get("/v2/search", async (c) => {
  const { app } = c.env;
  const viewer = await viewerOf(c, "read:search");
  const { q, resolve = false } = await readParams(c, SEARCH);
  // A stranger cannot make this server fetch.
  const { actor, post } = await resolveAddress(app, viewer, q.trim(), resolve && viewer !== null);
  return c.json({
    accounts: actor ? [accountEntity(app, actor)] : [],
    statuses: await statusEntities(app, viewer, post ? [post] : []),
    hashtags: [],
  });
});
