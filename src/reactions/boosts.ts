import { type Actor, findActor } from "../accounts/actor.ts";
import { isAddressed, isOpen, visibilityOf } from "../activitypub/addressing.ts";
import { bury, requireUnburied } from "../activitypub/tombstones.ts";
import type { Visibility, WireActivity, WirePost } from "../activitypub/types.ts";
import { blocks } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { found, Refusal } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { unlessHopeless } from "../platform/net/fetch.ts";
import { isLocalUri } from "../platform/origin.ts";
import { type Change, commit, EXPENDABLE, type Task } from "../platform/work/change.ts";
import { writeAnnounce } from "../posts/document.ts";
import { deletePost } from "../posts/local/delete.ts";
import { distribute } from "../posts/local/distribute.ts";
import { postUri } from "../posts/local/publish.ts";
import { findPostByUri, newPost, type Post, postExists, selectPost } from "../posts/post.ts";
import { resolvePost } from "../posts/remote/fetch.ts";
import { insertRemotePost } from "../posts/remote/store.ts";
import { insertPost, removePost, requireUnstored } from "../posts/store.ts";

function boostBy(actor: Actor, original: Post): Sql {
  return sql`p.boost_of_id = ${original.id} AND p.author_id = ${actor.id}`;
}

export function findBoost(app: App, actor: Actor, original: Post): Promise<Post | null> {
  return selectPost(app, boostBy(actor, original));
}

function isBoostable(original: Post, booster: Actor): boolean {
  const isOwn = original.visibility === "private" && original.authorId === booster.id;
  return original.boostOfId === null && (isOpen(original.visibility) || isOwn);
}

async function insertBoost(
  change: Change,
  author: Actor,
  original: Post,
  fields: Pick<Post, "id" | "uri" | "local" | "visibility"> & Partial<Post>,
): Promise<Post> {
  const visibility = isOpen(original.visibility) ? fields.visibility : "private";
  const post = newPost({
    ...fields,
    visibility,
    authorId: author.id,
    type: "Announce",
    boostOfId: original.id,
  });
  change.require(sql`${postExists(original.id)} AND NOT ${blocks(original.authorId, author.id)}
    AND NOT EXISTS (SELECT 1 FROM posts p WHERE ${boostBy(author, original)})`);
  await insertPost(change, { post, author, parent: null, original, fresh: true });
  return post;
}

/** A local account boosts a post that it may see. Again, it gives the same boost. */
export async function boostPost(
  change: Change,
  booster: Actor,
  original: Post,
  visibility: Visibility = "public",
): Promise<Post> {
  if (!isBoostable(original, booster))
    throw new Refusal(403, "Only public and unlisted posts can be boosted");
  insist(visibility !== "direct", "A boost cannot be direct");
  const [existing, author] = await Promise.all([
    findBoost(change.app, booster, original),
    findActor(change.app, original.authorId),
  ]);
  if (existing) return existing;
  const id = newId();
  const post = await insertBoost(change, booster, original, {
    id,
    uri: `${postUri(booster, id)}/activity`,
    local: true,
    visibility,
    recipients: [found(author, "Account").uri],
  });
  await distribute(change, { post, author: booster }, writeAnnounce(post, booster, original.uri));
  return post;
}

export async function unboostPost(change: Change, booster: Actor, original: Post): Promise<void> {
  const boost = await findBoost(change.app, booster, original);
  if (boost) await deletePost(change, booster, boost);
}

/** A remote actor's Announce of the post at `object`. */
export interface Announcement {
  uri: string;
  object: string;
  visibility: Visibility;
  published: number | null;
}

export function announcementOf(actor: Actor, activity: WireActivity, object: string): Announcement {
  return {
    uri: activity.uri ?? `${actor.uri}#announces/${object}`,
    object,
    visibility: isAddressed(activity) ? visibilityOf(activity, actor.followers) : "unlisted",
    published: activity.published,
  };
}

export async function storeRemoteBoost(
  change: Change,
  booster: Actor,
  original: Post,
  { uri, visibility, published }: Announcement,
): Promise<void> {
  const existing = await findBoost(change.app, booster, original);
  if (!isBoostable(original, booster) || existing?.uri === uri) return;
  if (existing) {
    // The Undo of the earlier one is still on its way, and must not take this one back.
    requireUnburied(change, booster.id, uri);
    bury(change, booster.id, existing.uri);
    change.add(sql`UPDATE OR IGNORE posts SET uri = ${uri} WHERE id = ${existing.id}`);
    return;
  }
  const createdAt = Math.min(published ?? Date.now(), Date.now());
  await insertBoost(change, booster, original, {
    id: newId(),
    uri,
    local: false,
    visibility,
    createdAt,
  });
}

export const fetchBoosted: Task<Announcement & { booster: string }> = {
  kind: "fetch-boosted",
  ...EXPENDABLE,
  patience: 24,
  async run({ app }, announcement) {
    const booster = await findActor(app, announcement.booster);
    const original = await unlessHopeless(resolvePost(app, announcement.object));
    if (!booster || booster.hidden || !original) return;
    await commit(app, (change) => storeRemoteBoost(change, booster, original, announcement));
  },
};

/**
 * A post that is not stored yet is fetched from its own host first, unless it is the booster's
 * `own` and came embedded: Mastodon does that for a followers-only post, which we could not fetch.
 */
export async function receiveBoost(
  change: Change,
  booster: Actor,
  announcement: Announcement,
  own: WirePost | null = null,
): Promise<void> {
  const setting = { author: booster, parent: null, fresh: false };
  const original =
    (await findPostByUri(change.app, announcement.object)) ??
    (own?.author === booster.uri && isAddressed(own)
      ? await insertRemotePost(change, own, setting)
      : null);
  if (original) return storeRemoteBoost(change, booster, original, announcement);
  if (isLocalUri(change.app, announcement.object)) return;
  requireUnburied(change, booster.id, announcement.uri);
  change.enqueue(fetchBoosted, { ...announcement, booster: booster.id });
}

/** `originalUri` is the object of the Announce, if that was embedded. */
export async function receiveUndoBoost(
  change: Change,
  author: Actor,
  uri: string | null,
  originalUri: string | null,
): Promise<void> {
  const [byId, byOriginal] = await Promise.all([
    findPostByUri(change.app, uri),
    selectPost(
      change.app,
      sql`p.author_id = ${author.id}
      AND p.boost_of_id = (SELECT id FROM posts WHERE uri = ${originalUri})`,
    ),
  ]);
  const post = byId?.authorId === author.id && byId.boostOfId !== null ? byId : byOriginal;
  if (post) await removePost(change, { post, author });
  // If the boost lands between this read and the commit, the Undo must be handled again.
  else requireUnstored(change, uri);
}
