import { type Actor, findActor, isLocal } from "../../accounts/actor.ts";
import { refreshActor } from "../../accounts/remote.ts";
import { STALE_AFTER } from "../../accounts/resolve.ts";
import { isOpen, visibilityOf } from "../../activitypub/addressing.ts";
import { fetchDocument } from "../../activitypub/fetch-document.ts";
import { readActivity } from "../../activitypub/read/activity.ts";
import { readCollection } from "../../activitypub/read/collection.ts";
import { readPost } from "../../activitypub/read/post.ts";
import type { Reference, WireCollection, WirePost } from "../../activitypub/types.ts";
import type { App } from "../../platform/app.ts";
import { each, sql } from "../../platform/db/sql.ts";
import { newId } from "../../platform/ids.ts";
import { distinct } from "../../platform/lists.ts";
import { isSameHost } from "../../platform/net/addresses.ts";
import { unlessHopeless, unlessUnfetchable } from "../../platform/net/fetch.ts";
import { SECOND } from "../../platform/time.ts";
import { type Change, commit, EXPENDABLE, type Task } from "../../platform/work/change.ts";
import { hasTaskFor } from "../../platform/work/tasks.ts";
import { fetchNamedPost } from "./fetch.ts";
import { insertRemotePost } from "./store.ts";

const POSTS_FETCHED = 20;
const PINS_FETCHED = 5;
const FIRST_LOOK_WAITS = 4 * SECOND;
const FIRST_LOOK_QUERIES = 16;

/** Only from the actor's own host, which is what vouches for the posts embedded in it. */
async function fetchCollection(
  app: App,
  actor: Actor,
  uri: string | null,
): Promise<WireCollection | null> {
  if (uri === null || !isSameHost(uri, actor.uri)) return null;
  const document = await unlessHopeless(fetchDocument(app, uri));
  return document && readCollection(document);
}

async function firstItems(
  app: App,
  actor: Actor,
  collection: WireCollection | null,
): Promise<Reference[]> {
  if (!collection?.first || collection.items.length > 0) return collection?.items ?? [];
  const { uri, document } = collection.first;
  const embedded = document ? readCollection(document).items : [];
  return embedded.length > 0 ? embedded : ((await fetchCollection(app, actor, uri))?.items ?? []);
}

/** The post in an item, through any Create, and through a group's Announce of a Create. */
function unwrapped(item: Reference): Reference | null {
  const activity = item.document && !readPost(item.document) ? readActivity(item.document) : null;
  if (!activity) return item;
  const isWrapper =
    activity.type === "Create" ||
    (activity.type === "Announce" && activity.object?.type === "Create");
  return isWrapper && activity.object ? unwrapped(activity.object) : null;
}

function ownOpenPost(actor: Actor, { document }: Reference): WirePost | null {
  const wire = document && readPost(document);
  const isOwn = wire?.author === actor.uri && isSameHost(wire.uri, actor.uri);
  return wire && isOwn && isOpen(visibilityOf(wire, actor.followers)) ? wire : null;
}

async function storeItems(change: Change, author: Actor, items: Reference[]): Promise<void> {
  const uris = each(distinct(items.map(({ uri }) => uri)));
  const known = await change.app.db.all<{ uri: string }>(sql`
    SELECT uri FROM posts WHERE uri IN ${uris}
    UNION SELECT uri FROM tombstones WHERE uri IN ${uris} AND actor_id = ${author.id}`);
  const seen = new Set(known.map(({ uri }) => uri));
  for (const item of items) {
    if (item.uri === null || seen.has(item.uri) || seen.size >= POSTS_FETCHED) continue;
    seen.add(item.uri);
    const wire = ownOpenPost(author, item);
    if (wire) await insertRemotePost(change, wire, { author, parent: null, fresh: false });
    else change.enqueue(fetchNamedPost, { uri: item.uri });
  }
}

async function reportedTotal(app: App, actor: Actor, uri: string | null): Promise<number | null> {
  return (await unlessUnfetchable(fetchCollection(app, actor, uri)))?.total ?? null;
}

export const backfill: Task<{ actor: string }> = {
  kind: "backfill",
  ...EXPENDABLE,
  async run(change, payload) {
    const { app } = change;
    const actor = await findActor(app, payload.actor);
    if (!actor || actor.hidden) return;
    const began = newId();
    const [outbox, featured, followers, following] = await Promise.all([
      fetchCollection(app, actor, actor.outbox),
      fetchCollection(app, actor, actor.featured),
      reportedTotal(app, actor, actor.followers),
      reportedTotal(app, actor, actor.following),
    ]);
    const posts = async (collection: WireCollection | null): Promise<Reference[]> =>
      distinct(
        (await firstItems(app, actor, collection)).slice(0, 2 * POSTS_FETCHED).map(unwrapped),
      );
    const pinned = (await posts(featured)).slice(0, PINS_FETCHED);
    await storeItems(change, actor, [...pinned, ...(await posts(outbox))]);

    const counts = { followers, following, posts: outbox?.total ?? null };
    change.add(sql`UPDATE actors SET reported_counts = ${counts} WHERE id = ${actor.id}`);
    if (!featured) return;
    const pins = distinct(pinned.map(({ uri }) => uri))
      .toReversed()
      .map((uri) => [uri, newId()]);
    change.add(
      // An Add that came meanwhile is newer than what was fetched.
      sql`DELETE FROM pins WHERE actor_id = ${actor.id} AND id < ${began}`,
      sql`INSERT OR IGNORE INTO pins (actor_id, post_uri, id)
        SELECT ${actor.id}, value ->> 0, value ->> 1 FROM json_each(${pins})`,
    );
  },
};

/**
 * Somebody here is looking at an actor, or following it. At most once a day, that fetches a
 * remote one's recent and pinned posts, and the actor itself if it is stale.
 */
export async function takeInterest(app: App, actor: Actor): Promise<void> {
  const now = Date.now();
  if (isLocal(actor) || actor.hidden || (actor.backfilledAt ?? 0) > now - STALE_AFTER) return;
  await commit(app, (change) => {
    change.require(
      sql`(SELECT backfilled_at FROM actors WHERE id = ${actor.id}) IS ${actor.backfilledAt}`,
    );
    change.add(sql`UPDATE actors SET backfilled_at = ${now} WHERE id = ${actor.id}`);
    if ((actor.fetchedAt ?? 0) < now - STALE_AFTER)
      change.enqueue(refreshActor, { uri: actor.uri });
    change.enqueue(backfill, { actor: actor.id }, { subject: actor.id });
  });
}

/** As `takeInterest`, but the first look ever waits a moment for the queue, so that it is not empty. */
export async function awaitPostsOf(app: App, actor: Actor): Promise<void> {
  await takeInterest(app, actor);
  if (isLocal(actor) || actor.reportedCounts !== null) return;
  const deadline = (actor.backfilledAt ?? Date.now()) + FIRST_LOOK_WAITS;
  while (Date.now() < deadline && (await hasTaskFor(app, actor.id))) {
    await new Promise((resolve) => setTimeout(resolve, FIRST_LOOK_WAITS / FIRST_LOOK_QUERIES));
  }
}
