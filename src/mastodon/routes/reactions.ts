import type { Context, Handler } from "hono";
import * as z from "zod/mini";
import type { Actor } from "../../accounts/actor.ts";
import { VISIBILITIES } from "../../activitypub/types.ts";
import type { Scope } from "../../oauth/scopes.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { type Change, perform } from "../../platform/work/change.ts";
import { pinPost } from "../../posts/pins.ts";
import type { Post } from "../../posts/post.ts";
import { boostPost, unboostPost } from "../../reactions/boosts.ts";
import { likePost, unlikePost } from "../../reactions/likes.ts";
import { accountOf } from "../auth.ts";
import { optional, readParams } from "../params.ts";
import { statusOf, visiblePost } from "../render.ts";

const BOOST = z.object({ visibility: optional(z.enum(VISIBILITIES), "") });

/** The post `:id`, or the one that it boosts. */
async function targetOf(c: Context<DoorEnv>, me: Actor): Promise<Post> {
  const post = await visiblePost(c.env.app, me, String(c.req.param("id")));
  return post.boostOfId === null ? post : visiblePost(c.env.app, me, post.boostOfId);
}

/** Does something to the post `:id`, and answers with it as it then is. */
function reacting(
  scope: Scope,
  action: (change: Change, me: Actor, post: Post) => unknown,
): Handler<DoorEnv> {
  return async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, scope);
    const post = await targetOf(c, me);
    await perform(app, (change) => action(change, me, post));
    return c.json(await statusOf(app, me, await visiblePost(app, me, post.id)));
  };
}

export const reactionRoutes = createRoutes()
  .post("/v1/statuses/:id/favourite", reacting("write:favourites", likePost))
  .post("/v1/statuses/:id/unfavourite", reacting("write:favourites", unlikePost))
  .post(
    "/v1/statuses/:id/pin",
    reacting("write:accounts", (change, me, post) => pinPost(change, me, post, true)),
  )
  .post(
    "/v1/statuses/:id/unpin",
    reacting("write:accounts", (change, me, post) => pinPost(change, me, post, false)),
  )
  .post("/v1/statuses/:id/unreblog", reacting("write:statuses", unboostPost))
  .post("/v1/statuses/:id/reblog", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "write:statuses");
    const post = await targetOf(c, me);
    const { visibility } = await readParams(c, BOOST);
    return c.json(
      await statusOf(
        app,
        me,
        await perform(app, (change) => boostPost(change, me, post, visibility)),
      ),
    );
  });
