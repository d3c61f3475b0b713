import type { Handler } from "hono";
import * as z from "zod/mini";
import type { Actor } from "../../accounts/actor.ts";
import { settingsOf } from "../../accounts/settings.ts";
import { VISIBILITIES } from "../../activitypub/types.ts";
import { muteThread, unmuteThread } from "../../notifications/muted-threads.ts";
import type { Scope } from "../../oauth/scopes.ts";
import type { App } from "../../platform/app.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { type Change, perform } from "../../platform/work/change.ts";
import { bookmarkPost, listBoosters, listLikers, unbookmarkPost } from "../../posts/marks.ts";
import { pinPost } from "../../posts/pins.ts";
import { findPost, type Post } from "../../posts/post.ts";
import { boostPost, unboostPost } from "../../reactions/boosts.ts";
import { likePost, unlikePost } from "../../reactions/likes.ts";
import { accountOf, viewerOf } from "../auth.ts";
import { pageOf } from "../paging.ts";
import { optional, readParams } from "../params.ts";
import { accountPage, statusOf, visibleOriginal, visiblePost } from "../render.ts";

const BOOST = z.object({ visibility: optional(z.enum(VISIBILITIES), "") });

type Action = (change: Change, me: Actor, post: Post) => unknown;

/** For taking something back, which must work even once the post can no longer be seen. */
async function anyOriginal(app: App, _me: Actor, id: string): Promise<Post> {
  const post = found(await findPost(app, id), "Status");
  return post.boostOfId === null ? post : found(await findPost(app, post.boostOfId), "Status");
}

/** Does something to the post `:id`, and answers with it as it then is, if it may be seen. */
function reacting(
  scope: Scope,
  action: Action,
  target: typeof anyOriginal = visibleOriginal,
): Handler<DoorEnv> {
  return async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, scope);
    const post = await target(app, me, String(c.req.param("id")));
    await perform(app, (change) => action(change, me, post));
    return c.json(await statusOf(app, me, await visiblePost(app, me, post.id)));
  };
}

function pinning(pinned: boolean): Action {
  return (change, me, post) => pinPost(change, me, post, pinned);
}

function listing(read: typeof listLikers): Handler<DoorEnv> {
  return async (c) => {
    const { app } = c.env;
    // Mastodon's documentation names the one, and its code asks for the other.
    const viewer = await viewerOf(c, "read:statuses", "read:accounts");
    const post = await visibleOriginal(app, viewer, String(c.req.param("id")));
    const page = pageOf(c, 40);
    return accountPage(c, page, await read(app, viewer, post, page));
  };
}

export const reactionRoutes = createRoutes()
  .post("/v1/statuses/:id/favourite", reacting("write:favourites", likePost))
  .post("/v1/statuses/:id/unfavourite", reacting("write:favourites", unlikePost, anyOriginal))
  .post("/v1/statuses/:id/bookmark", reacting("write:bookmarks", bookmarkPost))
  .post("/v1/statuses/:id/unbookmark", reacting("write:bookmarks", unbookmarkPost, anyOriginal))
  .post("/v1/statuses/:id/mute", reacting("write:mutes", muteThread))
  .post("/v1/statuses/:id/unmute", reacting("write:mutes", unmuteThread))
  .post("/v1/statuses/:id/pin", reacting("write:accounts", pinning(true)))
  .post("/v1/statuses/:id/unpin", reacting("write:accounts", pinning(false)))
  .post("/v1/statuses/:id/unreblog", reacting("write:statuses", unboostPost, anyOriginal))
  .post("/v1/statuses/:id/reblog", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "write:statuses");
    const [post, { defaultVisibility: usual }] = await Promise.all([
      visibleOriginal(app, me, c.req.param("id")),
      settingsOf(app, me.id),
    ]);
    const { visibility = usual === "direct" ? "private" : usual } = await readParams(c, BOOST);
    const boost = await perform(app, (change) => boostPost(change, me, post, visibility));
    return c.json(await statusOf(app, me, boost));
  })
  .get("/v1/statuses/:id/favourited_by", listing(listLikers))
  .get("/v1/statuses/:id/reblogged_by", listing(listBoosters));
