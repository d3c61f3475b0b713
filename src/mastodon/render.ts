import type { Context } from "hono";
import { type Actor, findActor, findActorsByUri } from "../accounts/actor.ts";
import { mutedAmong } from "../notifications/muted-threads.ts";
import type { App } from "../platform/app.ts";
import type { Listed, PageRequest } from "../platform/db/paging.ts";
import { found } from "../platform/errors.ts";
import type { DoorEnv } from "../platform/http.ts";
import { distinct } from "../platform/lists.ts";
import type { Post } from "../posts/post.ts";
import { viewPosts } from "../posts/view.ts";
import { findVisiblePost, type Viewer } from "../posts/visibility.ts";
import { accountEntity } from "./entities/account.ts";
import { statusEntity } from "./entities/status.ts";
import { paged } from "./paging.ts";

export async function visiblePost(app: App, viewer: Viewer, id: string): Promise<Post> {
  return found(await findVisiblePost(app, viewer, id), "Status");
}

/** The post `id`, or the one that it boosts. */
export async function visibleOriginal(app: App, viewer: Viewer, id: string): Promise<Post> {
  const post = await visiblePost(app, viewer, id);
  return post.boostOfId === null ? post : visiblePost(app, viewer, post.boostOfId);
}

export function shown(actor: Actor | null): Actor {
  return found(actor?.hidden ? null : actor, "Account");
}

export async function shownActor(app: App, id: string): Promise<Actor> {
  return shown(await findActor(app, id));
}

/** In the order of `posts`. */
export async function statusesById(
  app: App,
  viewer: Viewer,
  posts: Post[],
): Promise<Map<string, object>> {
  const ids = posts.map(({ id, boostOfId }) => boostOfId ?? id);
  const [views, muted] = await Promise.all([
    viewPosts(app, viewer, posts),
    mutedAmong(app, viewer, ids),
  ]);
  return new Map(views.map((view) => [view.post.id, statusEntity(app, view, muted)]));
}

export async function statusEntities(app: App, viewer: Viewer, posts: Post[]): Promise<object[]> {
  return [...(await statusesById(app, viewer, posts)).values()];
}

export async function statusOf(app: App, viewer: Viewer, post: Post): Promise<object> {
  return found((await statusEntities(app, viewer, [post]))[0], "Status");
}

/** With `moved`, for those that have. */
export async function accountEntities(app: App, actors: Actor[]): Promise<object[]> {
  const targets = await findActorsByUri(app, distinct(actors.map(({ movedTo }) => movedTo)));
  return actors.map((actor) => {
    const target = targets.find(({ uri, hidden }) => uri === actor.movedTo && !hidden);
    return { ...accountEntity(app, actor), ...(target && { moved: accountEntity(app, target) }) };
  });
}

export async function fullAccountEntity(app: App, actor: Actor): Promise<object> {
  return found((await accountEntities(app, [actor]))[0], "Account");
}

/** For a list that is in the order of its items' own ids. */
export function byOwnId<T extends { id: string }>(items: T[]): Listed<T>[] {
  return items.map((item) => ({ cursor: item.id, item }));
}

export async function statusPage(
  c: Context<DoorEnv>,
  viewer: Viewer,
  page: PageRequest,
  listed: Listed<Post>[],
): Promise<Response> {
  const posts = listed.map(({ item }) => item);
  return paged(c, page, listed, await statusEntities(c.env.app, viewer, posts));
}

export async function accountPage(
  c: Context<DoorEnv>,
  page: PageRequest,
  listed: Listed<Actor>[],
): Promise<Response> {
  const actors = listed.map(({ item }) => item);
  return paged(c, page, listed, await accountEntities(c.env.app, actors));
}
