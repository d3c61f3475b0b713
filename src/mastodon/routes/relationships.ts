import type { Context, Handler } from "hono";
import * as z from "zod/mini";
import { type Actor, findActor } from "../../accounts/actor.ts";
import { block, unblock } from "../../follows/block.ts";
import {
  listBlocked,
  listFamiliarFollowers,
  listMuted,
  muteEndsOf,
} from "../../follows/circles.ts";
import { endFollow } from "../../follows/end.ts";
import { findFollow } from "../../follows/follow.ts";
import { listFollowers } from "../../follows/list.ts";
import { mute, unmute } from "../../follows/mute.ts";
import { relationshipsOf } from "../../follows/relationships.ts";
import { acceptFollow, follow } from "../../follows/start.ts";
import type { Scope } from "../../oauth/scopes.ts";
import type { App } from "../../platform/app.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { isoTime } from "../../platform/time.ts";
import { type Change, perform } from "../../platform/work/change.ts";
import { takeInterest } from "../../posts/remote/backfill.ts";
import { accountOf } from "../auth.ts";
import { accountEntity, relationshipEntity } from "../entities/account.ts";
import { paged, pageOf } from "../paging.ts";
import { flag, list, number, optional, readParams, text } from "../params.ts";
import { accountEntities, accountPage, shownActor } from "../render.ts";

const FOLLOW = z.object({ reblogs: flag, notify: flag });
const MUTE = z.object({ notifications: flag, duration: optional(number, "") });
const IDS = z.object({ id: optional(list(text)) });
const RELATIONSHIPS_AT_A_TIME = 200;
const FAMILIAR_AT_A_TIME = 20;

type Action = (change: Change, me: Actor, other: Actor) => unknown;

async function relationship(c: Context<DoorEnv>, me: Actor, other: Actor): Promise<Response> {
  const [state] = await relationshipsOf(c.env.app, me, [other.id]);
  return c.json(relationshipEntity(found(state, "Account")));
}

/** For ending a relationship, which must work with a suspended account too. */
async function anyActor(app: App, id: string): Promise<Actor> {
  return found(await findActor(app, id), "Account");
}

/** Does something to the account `:id`, and answers with the relationship as it then is. */
function relating(scope: Scope, action: Action, target = shownActor): Handler<DoorEnv> {
  return async (c) => {
    const me = await accountOf(c, scope);
    const other = await target(c.env.app, String(c.req.param("id")));
    await perform(c.env.app, (change) => action(change, me, other));
    return relationship(c, me, other);
  };
}

const unfollow: Action = (change, follower, followee) => endFollow(change, { follower, followee });
const removeFollower: Action = (change, me, follower) => unfollow(change, follower, me);

function answering(answer: typeof acceptFollow): Action {
  return async (change, followee, follower) => {
    const request = await findFollow(change.app, { follower, followee });
    found(request?.state === "pending" ? request : null, "Follow request");
    await answer(change, { follower, followee });
  };
}

function listing(scope: Scope, read: typeof listBlocked): Handler<DoorEnv> {
  return async (c) => {
    const page = pageOf(c, 40);
    return accountPage(c, page, await read(c.env.app, await accountOf(c, scope), page));
  };
}

export const relationshipRoutes = createRoutes()
  .get("/v1/accounts/relationships", async (c) => {
    const me = await accountOf(c, "read:follows");
    const { id = [] } = await readParams(c, IDS);
    const states = await relationshipsOf(c.env.app, me, id.slice(0, RELATIONSHIPS_AT_A_TIME));
    return c.json(states.map(relationshipEntity));
  })
  .get("/v1/accounts/familiar_followers", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "read:follows");
    const { id: ids = [] } = await readParams(c, IDS);
    const familiar = async (id: string): Promise<object> => {
      const actors = await listFamiliarFollowers(app, me, id);
      return { id, accounts: actors.map((actor) => accountEntity(app, actor)) };
    };
    return c.json(await Promise.all(ids.slice(0, FAMILIAR_AT_A_TIME).map(familiar)));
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
  .post("/v1/accounts/:id/unfollow", relating("write:follows", unfollow, anyActor))
  .post(
    "/v1/accounts/:id/remove_from_followers",
    relating("write:follows", removeFollower, anyActor),
  )
  .post("/v1/accounts/:id/block", relating("write:blocks", block))
  .post("/v1/accounts/:id/unblock", relating("write:blocks", unblock, anyActor))
  .post("/v1/accounts/:id/mute", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "write:mutes");
    const other = await shownActor(app, c.req.param("id"));
    const { notifications, duration: seconds } = await readParams(c, MUTE);
    await perform(app, (change) => mute(change, me, other, { notifications, seconds }));
    return relationship(c, me, other);
  })
  .post("/v1/accounts/:id/unmute", relating("write:mutes", unmute, anyActor))
  .get("/v1/blocks", listing("read:blocks", listBlocked))
  .get("/v1/mutes", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "read:mutes");
    const page = pageOf(c, 40);
    const listed = await listMuted(app, me, page);
    const ids = listed.map(({ item }) => item.id);
    const [entities, ends] = await Promise.all([
      accountEntities(
        app,
        listed.map(({ item }) => item),
      ),
      muteEndsOf(app, me, ids),
    ]);
    const timed = ids.map((id, index) => ({
      ...entities[index],
      mute_expires_at: isoTime(ends.get(id) ?? null),
    }));
    return paged(c, page, listed, timed);
  })
  .get(
    "/v1/follow_requests",
    listing("read:follows", (app, me, page) => listFollowers(app, me, page, "pending")),
  )
  .post("/v1/follow_requests/:id/authorize", relating("write:follows", answering(acceptFollow)))
  .post(
    "/v1/follow_requests/:id/reject",
    relating("write:follows", answering(endFollow), anyActor),
  );
