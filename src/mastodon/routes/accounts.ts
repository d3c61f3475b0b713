import * as z from "zod/mini";
import { createRoutes } from "../../platform/http.ts";
import { listPinned } from "../../posts/pins.ts";
import { takeInterest } from "../../posts/remote/backfill.ts";
import { readPostsOf } from "../../timelines/read.ts";
import { viewerOf } from "../auth.ts";
import { accountEntity } from "../entities/account.ts";
import { pageOf } from "../paging.ts";
import { flag, optional, readParams, text } from "../params.ts";
import { shownActor, statusEntities, statusPage } from "../render.ts";

const FILTERS = z.object({
  pinned: flag,
  only_media: flag,
  exclude_replies: flag,
  exclude_reblogs: flag,
  tagged: optional(text, ""),
});

export const accountRoutes = createRoutes()
  .get("/v1/accounts/:id{\\d+}", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:accounts");
    const actor = await shownActor(app, c.req.param("id"));
    if (viewer) await takeInterest(app, actor);
    return c.json(accountEntity(app, actor));
  })
  .get("/v1/accounts/:id/statuses", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:statuses");
    const actor = await shownActor(app, c.req.param("id"));
    const filters = await readParams(c, FILTERS);
    if (viewer) await takeInterest(app, actor);
    if (filters.pinned)
      return c.json(await statusEntities(app, viewer, await listPinned(app, viewer, actor)));
    const page = pageOf(c);
    const posts = await readPostsOf(app, viewer, actor, page, {
      onlyMedia: filters.only_media,
      withoutReplies: filters.exclude_replies,
      withoutBoosts: filters.exclude_reblogs,
      tagged: filters.tagged,
    });
    return statusPage(c, viewer, page, posts);
  });
