import type { Context } from "hono";
import { type Actor, findActor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import type { Listed, PageRequest } from "../platform/db/paging.ts";
import { found } from "../platform/errors.ts";
import type { DoorEnv } from "../platform/http.ts";
import type { Post } from "../posts/post.ts";
import { viewPosts } from "../posts/view.ts";
import { findVisiblePost, type Viewer } from "../posts/visibility.ts";
import { accountEntity } from "./entities/account.ts";
import { statusEntity } from "./entities/status.ts";
import { paged } from "./paging.ts";

export async function visiblePost(app: App, viewer: Viewer, id: string): Promise<Post> {
  return found(await findVisiblePost(app, viewer, id), "Status");
}

export async function shownActor(app: App, id: string): Promise<Actor> {
  const actor = await findActor(app, id);
  return found(actor?.hidden ? null : actor, "Account");
}

export async function statusEntities(app: App, viewer: Viewer, posts: Post[]): Promise<object[]> {
  return (await viewPosts(app, viewer, posts)).map((view) => statusEntity(app, view));
}

export async function statusOf(app: App, viewer: Viewer, post: Post): Promise<object> {
  return found((await statusEntities(app, viewer, [post]))[0], "Status");
}

export async function statusPage(
  c: Context<DoorEnv>,
  viewer: Viewer,
  page: PageRequest,
  posts: Post[],
): Promise<Response> {
  return paged(
    c,
    page,
    posts.map(({ id }) => id),
    await statusEntities(c.env.app, viewer, posts),
  );
}

export function accountPage(
  c: Context<DoorEnv>,
  page: PageRequest,
  actors: Listed<Actor>[],
): Response {
  return paged(
    c,
    page,
    actors.map(({ cursor }) => cursor),
    actors.map(({ item }) => accountEntity(c.env.app, item)),
  );
}
