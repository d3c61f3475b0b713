import type { Context, Handler } from "hono";
import * as z from "zod/mini";
import type { Actor } from "../../accounts/actor.ts";
import { block, unblock } from "../../follows/block.ts";
import { endFollow } from "../../follows/end.ts";
import { findFollow } from "../../follows/follow.ts";
import { listFollowers } from "../../follows/list.ts";
import { relationshipsOf } from "../../follows/relationships.ts";
import { acceptFollow, follow } from "../../follows/start.ts";
import type { Scope } from "../../oauth/scopes.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { type Change, perform } from "../../platform/work/change.ts";
import { takeInterest } from "../../posts/remote/backfill.ts";
import { accountOf } from "../auth.ts";
import { relationshipEntity } from "../entities/account.ts";
import { pageOf } from "../paging.ts";
import { flag, list, optional, readParams, text } from "../params.ts";
import { accountPage, shownActor } from "../render.ts";

const FOLLOW = z.object({ reblogs: flag, notify: flag });
const IDS = z.object({ id: optional(list(text)) });
const IDS_AT_A_TIME = 200;

type Action = (change: Change, me: Actor, other: Actor) => unknown;

async function relationship(c: Context<DoorEnv>, me: Actor, other: Actor): Promise<Response> {
  const [state] = await relationshipsOf(c.env.app, me, [other.id]);
  return c.json(relationshipEntity(found(state, "Account")));
}

/** Does something to the account `:id`, and answers with the relationship as it then is. */
function relating(scope: Scope, action: Action): Handler<DoorEnv> {
  return async (c) => {
    const me = await accountOf(c, scope);
    const other = await shownActor(c.env.app, String(c.req.param("id")));
    await perform(c.env.app, (change) => action(change, me, other));
    return relationship(c, me, other);
  };
}

function answering(answer: typeof acceptFollow): Action {
  return async (change, followee, follower) => {
    const request = await findFollow(change.app, { follower, followee });
    found(request?.state === "pending" ? request : null, "Follow request");
    await answer(change, { follower, followee });
  };
}

export const relationshipRoutes = createRoutes()
  .get("/v1/accounts/relationships", async (c) => {
    const me = await accountOf(c, "read:follows");
    const { id = [] } = await readParams(c, IDS);
    return c.json(
      (await relationshipsOf(c.env.app, me, id.slice(0, IDS_AT_A_TIME))).map(relationshipEntity),
    );
  })
  .post("/v1/accounts/:id/follow", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "write:follows");
    const other = await shownActor(app, c.req.param("id"));
    const { reblogs: showBoosts, notify } = await readParams(c, FOLLOW);
    await perform(app, (change) => follow(change, me, other, { showBoosts, notify }));
    await takeInterest(app, other);
    return relationship(c, me, other);
  })
  .post(
    "/v1/accounts/:id/unfollow",
    relating("write:follows", (change, follower, followee) =>
      endFollow(change, { follower, followee }),
    ),
  )
  .post(
    "/v1/accounts/:id/remove_from_followers",
    relating("write:follows", (change, followee, follower) =>
      endFollow(change, { follower, followee }),
    ),
  )
  .post("/v1/accounts/:id/block", relating("write:blocks", block))
  .post("/v1/accounts/:id/unblock", relating("write:blocks", unblock))
  .get("/v1/follow_requests", async (c) => {
    const page = pageOf(c, 40);
    return accountPage(
      c,
      page,
      await listFollowers(c.env.app, await accountOf(c, "read:follows"), page, "pending"),
    );
  })
  .post("/v1/follow_requests/:id/authorize", relating("write:follows", answering(acceptFollow)))
  .post("/v1/follow_requests/:id/reject", relating("write:follows", answering(endFollow)));
