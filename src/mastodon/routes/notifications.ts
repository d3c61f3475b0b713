import { findActors } from "../../accounts/actor.ts";
import { listNotifications } from "../../notifications/list.ts";
import { createRoutes } from "../../platform/http.ts";
import { timeOfId } from "../../platform/ids.ts";
import { distinct } from "../../platform/lists.ts";
import { isoTime } from "../../platform/time.ts";
import { findPosts } from "../../posts/post.ts";
import { viewPosts } from "../../posts/view.ts";
import { accountOf } from "../auth.ts";
import { accountEntity } from "../entities/account.ts";
import { statusEntity } from "../entities/status.ts";
import { paged, pageOf } from "../paging.ts";

export const notificationRoutes = createRoutes().get("/v1/notifications", async (c) => {
  const { app } = c.env;
  const me = await accountOf(c, "read:notifications");
  const page = pageOf(c, 40);
  const notifications = await listNotifications(app, me, page);
  const [actors, posts] = await Promise.all([
    findActors(
      app,
      notifications.map(({ actorId }) => actorId),
    ),
    findPosts(app, distinct(notifications.map(({ postId }) => postId))),
  ]);
  const views = await viewPosts(app, me, posts);
  const entities = notifications.flatMap(({ id, type, actorId, postId }) => {
    const actor = actors.get(actorId);
    const view = views.find(({ post }) => post.id === postId);
    if (!actor) return [];
    return {
      id,
      type,
      created_at: isoTime(timeOfId(id)),
      account: accountEntity(app, actor),
      ...(view && { status: statusEntity(app, view) }),
    };
  });
  return paged(
    c,
    page,
    notifications.map(({ id }) => id),
    entities,
  );
});
