import type { Handler } from "hono";
import * as z from "zod/mini";
import { findActorByHandle } from "../../accounts/actor.ts";
import { parseHandle } from "../../activitypub/webfinger.ts";
import { listFollowers, listFollowing } from "../../follows/list.ts";
import { relationshipsOf } from "../../follows/relationships.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { distinct } from "../../platform/lists.ts";
import { listPinned } from "../../posts/pins.ts";
import { awaitPostsOf, takeInterest } from "../../posts/remote/backfill.ts";
import { readPostsOf } from "../../timelines/read.ts";
import { viewerOf } from "../auth.ts";
import { pageOf } from "../paging.ts";
import { filledText, flag, readParams, text } from "../params.ts";
import {
  accountPage,
  byOwnId,
  fullAccountEntity,
  shown,
  shownActor,
  statusEntities,
  statusPage,
} from "../render.ts";

const LOOKUP = z.object({ acct: text });

const FILTERS = z.object({
  pinned: flag,
  only_media: flag,
  exclude_replies: flag,
  exclude_reblogs: flag,
  tagged: filledText,
});

/** Empty for someone whom the account `:id` blocks. */
function listing(read: typeof listFollowing): Handler<DoorEnv> {
  return async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:accounts");
    const actor = await shownActor(app, String(c.req.param("id")));
    const page = pageOf(c, 40);
    const [listed, [relationship]] = await Promise.all([
      read(app, actor, page),
      viewer ? relationshipsOf(app, viewer, [actor.id]) : [],
    ]);
    return accountPage(c, page, relationship?.blockedBy ? [] : listed);
  };
}

export const accountRoutes = createRoutes()
  .get("/v1/accounts/lookup", async (c) => {
    const { app } = c.env;
    await viewerOf(c, "read:accounts");
    const handle = parseHandle((await readParams(c, LOOKUP)).acct);
    const actor = shown(handle && (await findActorByHandle(app, handle.username, handle.host)));
    return c.json(await fullAccountEntity(app, actor));
  })
  .get("/v1/accounts/:id{\\d+}", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:accounts");
    const actor = await shownActor(app, c.req.param("id"));
    if (viewer) await takeInterest(app, actor);
    return c.json(await fullAccountEntity(app, actor));
  })
  .get("/v1/accounts/:id/statuses", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:statuses");
    const actor = await shownActor(app, c.req.param("id"));
    const filters = await readParams(c, FILTERS);
    if (viewer) await awaitPostsOf(app, actor);
    if (filters.pinned)
      return c.json(await statusEntities(app, viewer, await listPinned(app, viewer, actor)));
    const page = pageOf(c);
    const posts = await readPostsOf(app, viewer, actor, page, {
      onlyMedia: filters.only_media,
      withoutReplies: filters.exclude_replies,
      withoutBoosts: filters.exclude_reblogs,
      withTags: distinct([filters.tagged]),
    });
    return statusPage(c, viewer, page, byOwnId(posts));
  })
  .get("/v1/accounts/:id/followers", listing(listFollowers))
  .get("/v1/accounts/:id/following", listing(listFollowing));
