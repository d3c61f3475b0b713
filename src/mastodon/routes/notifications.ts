import type { Context } from "hono";
import * as z from "zod/mini";
import { type Actor, findActors } from "../../accounts/actor.ts";
import {
  clearNotifications,
  dismissNotification,
  findNotification,
  listNotifications,
  type Notification,
  type NotificationFilter,
} from "../../notifications/list.ts";
import type { App } from "../../platform/app.ts";
import { found, Refusal } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { idBound, timeOfId } from "../../platform/ids.ts";
import { distinct } from "../../platform/lists.ts";
import { isoTime } from "../../platform/time.ts";
import { findPosts } from "../../posts/post.ts";
import { findMarkers } from "../../timelines/markers.ts";
import { accountOf } from "../auth.ts";
import { accountEntity } from "../entities/account.ts";
import { paged, pageOf } from "../paging.ts";
import { filledText, list, optional, readParams, text } from "../params.ts";
import { byOwnId, statusesById } from "../render.ts";

const FILTER = z.object({
  types: optional(list(text), ""),
  exclude_types: optional(list(text), ""),
  account_id: filledText,
});

async function readFilter(c: Context<DoorEnv>): Promise<NotificationFilter> {
  const params = await readParams(c, FILTER);
  return { types: params.types, excludedTypes: params.exclude_types, actorId: params.account_id };
}

async function notificationEntities(app: App, me: Actor, all: Notification[]): Promise<object[]> {
  const actorIds = all.map(({ actorId }) => actorId);
  const [actors, posts] = await Promise.all([
    findActors(app, actorIds),
    findPosts(app, distinct(all.map(({ postId }) => postId))),
  ]);
  const statuses = await statusesById(app, me, posts);
  return all.flatMap(({ id, type, actorId, postId }) => {
    const actor = actors.get(actorId);
    const status = postId === null ? undefined : statuses.get(postId);
    if (!actor || (postId !== null && !status)) return [];
    return {
      id,
      type,
      created_at: isoTime(timeOfId(id)),
      account: accountEntity(app, actor),
      status,
    };
  });
}

export const notificationRoutes = createRoutes()
  .get("/v1/notifications", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "read:notifications");
    const page = pageOf(c, 40);
    const all = await listNotifications(app, me, page, await readFilter(c));
    return paged(c, page, byOwnId(all), await notificationEntities(app, me, all));
  })
  .get("/v1/notifications/unread_count", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "read:notifications");
    const [marker] = await findMarkers(app, me, ["notifications"]);
    const page = { limit: pageOf(c, 100, 1000).limit, sinceId: idBound(marker?.lastReadId) };
    return c.json({ count: (await listNotifications(app, me, page, await readFilter(c))).length });
  })
  .get("/v1/notifications/:id{\\d+}", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "read:notifications");
    const one = distinct([await findNotification(app, me, c.req.param("id"))]);
    return c.json(found((await notificationEntities(app, me, one))[0], "Notification"));
  })
  .post("/v1/notifications/:id/dismiss", async (c) => {
    const me = await accountOf(c, "write:notifications");
    if (await dismissNotification(c.env.app, me, c.req.param("id"))) return c.json({});
    throw new Refusal(404, "Notification not found");
  })
  .post("/v1/notifications/clear", async (c) => {
    await clearNotifications(c.env.app, await accountOf(c, "write:notifications"));
    return c.json({});
  });
