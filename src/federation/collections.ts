import type { FederationBuilder, PageItems } from "@fedify/fedify";
import { Activity, Object as FedifyObject } from "@fedify/vocab";
import type { Actor } from "../accounts/actor.ts";
import { moderatorsOf } from "../accounts/document.ts";
import { MODERATOR_ACTOR } from "../activitypub/system-actors.ts";
import { verbatim } from "../activitypub/verbatim.ts";
import { withContext, writeCollection } from "../activitypub/write.ts";
import { listFollowers, listFollowing } from "../follows/list.ts";
import type { Listed, PageRequest } from "../platform/db/paging.ts";
import { found, Refusal } from "../platform/errors.ts";
import { idBound } from "../platform/ids.ts";
import type { JsonObject } from "../platform/json.ts";
import { writeOrigin, writePost } from "../posts/document.ts";
import { listPinned } from "../posts/pins.ts";
import { viewPosts } from "../posts/view.ts";
import { readPostsOf } from "../timelines/read.ts";
import type { Reader } from "./access.ts";
import { accountNamed } from "./actors.ts";

const POSTS_PER_PAGE = 20;
const ACTORS_PER_PAGE = 40;
const FIRST = "first";

async function ownerOf(reader: Reader, username: string): Promise<Actor> {
  await reader.authorize();
  const owner = found(await accountNamed(reader.app, username), "Account");
  if (owner.deletedAt !== null) throw new Refusal(410, "This account has been deleted");
  if (owner.suspended) throw new Refusal(403, "This account is suspended");
  return owner;
}

/** Asks for one item more than it shows, to tell whether there is a next page. */
async function paged<T>(
  cursor: string | null,
  limit: number,
  list: (page: PageRequest) => Promise<Listed<T>[]>,
): Promise<PageItems<T>> {
  const listed = await list({ limit: limit + 1, maxId: idBound(cursor) });
  const nextCursor = listed.length > limit ? (listed[limit - 1]?.cursor ?? null) : null;
  return { items: listed.slice(0, limit).map(({ item }) => item), nextCursor };
}

async function outboxPage(
  reader: Reader,
  username: string,
  cursor: string | null,
): Promise<PageItems<Activity>> {
  const { app } = reader;
  const owner = await ownerOf(reader, username);
  const viewer = await reader.signer();
  return paged(cursor, POSTS_PER_PAGE, async (page) => {
    const views = await viewPosts(app, viewer, await readPostsOf(app, viewer, owner, page));
    return views.map((view) => ({
      cursor: view.post.id,
      item: verbatim(new Activity({}), withContext(writeOrigin(app, view))),
    }));
  });
}

async function featured(reader: Reader, username: string): Promise<PageItems<FedifyObject>> {
  const { app } = reader;
  const owner = await ownerOf(reader, username);
  const viewer = await reader.signer();
  const views = await viewPosts(app, viewer, await listPinned(app, viewer, owner));
  return {
    items: views.map((view) => verbatim(new FedifyObject({}), withContext(writePost(app, view)))),
  };
}

/** Lemmy reads only a collection whose items are in it, so Fedify does not page this one. */
export async function moderatorsCollection(reader: Reader, username: string): Promise<JsonObject> {
  await reader.screen();
  const id = found(moderatorsOf(await ownerOf(reader, username)), "Group");
  return writeCollection(id, [reader.app.origin + MODERATOR_ACTOR.path]);
}

export function addCollections(builder: FederationBuilder<Reader>): void {
  builder
    .setOutboxDispatcher("/users/{identifier}/outbox", ({ data }, name, cursor) =>
      outboxPage(data, name, cursor),
    )
    .setCounter(async ({ data }, name) => (await ownerOf(data, name)).postsCount)
    .setFirstCursor(() => FIRST);

  builder
    .setFollowersDispatcher("/users/{identifier}/followers", async ({ data }, name, cursor) => {
      const owner = await ownerOf(data, name);
      const { items, ...links } = await paged(cursor, ACTORS_PER_PAGE, (page) =>
        listFollowers(data.app, owner, page),
      );
      return { ...links, items: items.map(({ uri }) => ({ id: new URL(uri), inboxId: null })) };
    })
    .setCounter(async ({ data }, name) => (await ownerOf(data, name)).followersCount)
    .setFirstCursor(async ({ data }, name) => (await ownerOf(data, name)) && FIRST);

  builder
    .setFollowingDispatcher("/users/{identifier}/following", async ({ data }, name, cursor) => {
      const owner = await ownerOf(data, name);
      const { items, ...links } = await paged(cursor, ACTORS_PER_PAGE, (page) =>
        listFollowing(data.app, owner, page),
      );
      return { ...links, items: items.map(({ uri }) => new URL(uri)) };
    })
    .setCounter(async ({ data }, name) => (await ownerOf(data, name)).followingCount)
    .setFirstCursor(() => FIRST);

  builder
    .setFeaturedDispatcher("/users/{identifier}/featured", ({ data }, name) => featured(data, name))
    .setCounter(async ({ data }, name) => (await featured(data, name)).items.length);
}
