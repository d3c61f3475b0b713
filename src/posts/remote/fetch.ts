import { type Actor, findActorsByUri } from "../../accounts/actor.ts";
import { resolveActor } from "../../accounts/resolve.ts";
import { isAddressed } from "../../activitypub/addressing.ts";
import { fetchDocument } from "../../activitypub/fetch-document.ts";
import { readActivity } from "../../activitypub/read/activity.ts";
import { readPost } from "../../activitypub/read/post.ts";
import { ownUriOf } from "../../activitypub/read/values.ts";
import { PUBLIC, type WirePost } from "../../activitypub/types.ts";
import type { App } from "../../platform/app.ts";
import type { JsonObject } from "../../platform/json.ts";
import { isSameHost } from "../../platform/net/addresses.ts";
import { FetchError, unlessHopeless, unlessUnfetchable } from "../../platform/net/fetch.ts";
import { isLocalUri } from "../../platform/origin.ts";
import { type Change, commit, EXPENDABLE, type Task } from "../../platform/work/change.ts";
import { hasTaskFor } from "../../platform/work/tasks.ts";
import { findPost, findPostByUri, type Post } from "../post.ts";
import { saveRemotePost } from "./store.ts";

const ANCESTORS_FETCHED = 20;
const MENTIONS_FETCHED = 4;

/** The post that a fetched document is, or that a fetched Create of the same host holds. */
export function readFetchedPost(document: JsonObject): WirePost | null {
  const activity = readActivity(document);
  if (activity?.type !== "Create") return readPost(document);
  const post = activity.object?.document ? readPost(activity.object.document) : null;
  return post && isSameHost(post.uri, ownUriOf(document) ?? "") ? post : null;
}

async function authorOf(app: App, wire: WirePost): Promise<Actor> {
  const author = isSameHost(wire.author, wire.uri) ? await resolveActor(app, wire.author) : null;
  if (!author || !isSameHost(author.uri, wire.uri)) {
    throw new FetchError("unusable", `${wire.uri} names an author on another host`);
  }
  if (author.hidden)
    throw new FetchError("refused", `The author of ${wire.uri} is suspended or deleted`);
  return author;
}

/**
 * Discourse names a post's category as its `audience`, and has no `to` or `cc`. It was served to
 * our instance actor, which is in no audience, so anyone may read it: it counts as unlisted.
 */
function asServed(wire: WirePost, author: Actor): WirePost {
  const isForum = (uri: string): boolean =>
    isSameHost(uri, wire.uri) && uri !== author.followers && uri !== author.uri;
  const isInForum = !isAddressed(wire) && wire.audience.length > 0 && wire.audience.every(isForum);
  return isInForum ? { ...wire, cc: [PUBLIC] } : wire;
}

/** What had a post fetched, if it was its Create or an Update. */
interface Occasion {
  fresh?: boolean;
  edited?: boolean;
  /** The id of the Create that named it, if that came from its own host. */
  createUri?: string | null;
}

/** Stores, or brings up to date, a post that came from its own host. Throws a `FetchError`. */
export async function saveFetchedPost(
  app: App,
  wire: WirePost,
  { fresh = false, edited = false, createUri }: Occasion = {},
): Promise<Post> {
  const author = await authorOf(app, wire);
  const copy = asServed(wire, author);
  const updatedAt = edited ? Date.now() : null;
  await commit(app, async (change) => {
    const [stored, parent] = await Promise.all([
      findPostByUri(app, wire.uri),
      findPostByUri(app, wire.inReplyTo),
    ]);
    await saveRemotePost(change, copy, stored, { author, parent, fresh, createUri, updatedAt });
  });
  const saved = await findPostByUri(app, wire.uri);
  if (!saved) throw new FetchError("gone", `${wire.uri} has been deleted`);
  return saved;
}

/** Fetches a post whether or not it is stored. Throws a `FetchError`. */
export async function fetchPost(app: App, uri: string, occasion?: Occasion): Promise<Post> {
  const wire = readFetchedPost(await fetchDocument(app, uri));
  if (!wire) throw new FetchError("unusable", `${uri} is not a post`);
  // A redirect may lead to another server's post, of which nothing was said.
  return saveFetchedPost(app, wire, isSameHost(wire.uri, uri) ? occasion : {});
}

/** The stored post, or else the fetched one. Throws a `FetchError`. */
export async function resolvePost(app: App, uri: string): Promise<Post> {
  return (await findPostByUri(app, uri)) ?? fetchPost(app, uri);
}

/** Fetches one ancestor of the post `of`, and enqueues itself for the next. */
export const fetchAncestor: Task<{ of: string; uri: string; left: number }> = {
  kind: "fetch-ancestor",
  ...EXPENDABLE,
  async run(change, { of, uri, left }) {
    const post = await unlessHopeless(resolvePost(change.app, uri));
    if (post?.inReplyTo && left > 1 && !(await findPostByUri(change.app, post.inReplyTo))) {
      change.enqueue(fetchAncestor, { of, uri: post.inReplyTo, left: left - 1 }, { subject: of });
    }
  },
};

/** Fetches whom a post mentions, so that apps can link to them and reply to them. */
export const fetchMentioned: Task<{ post: string }> = {
  kind: "fetch-mentioned",
  ...EXPENDABLE,
  async run({ app }, payload) {
    const strangers = await unknownAmong(app, (await findPost(app, payload.post))?.mentions ?? []);
    await Promise.all(
      strangers.slice(0, MENTIONS_FETCHED).map((uri) => unlessUnfetchable(resolveActor(app, uri))),
    );
  },
};

export async function unknownAmong(app: App, actorUris: string[]): Promise<string[]> {
  const remote = actorUris.filter((uri) => !isLocalUri(app, uri));
  const known = await findActorsByUri(app, remote);
  return remote.filter((uri) => !known.some((actor) => actor.uri === uri));
}

export function enqueueAncestors(
  change: Change,
  of: Post,
  uri: string | null,
  left = ANCESTORS_FETCHED,
): void {
  if (uri === null || left < 1 || isLocalUri(change.app, uri)) return;
  change.enqueue(fetchAncestor, { of: of.id, uri, left }, { subject: of.id });
}

/**
 * For somebody who is looking at a thread whose top is missing: fetches the next post up now and
 * the rest through the queue. True if there is more to see.
 */
export async function extendThread(app: App, post: Post, ancestors: Post[]): Promise<boolean> {
  const missing = (ancestors[0] ?? post).inReplyTo;
  if (missing === null || ancestors.length >= ANCESTORS_FETCHED) return false;
  const [stored, underWay] = await Promise.all([
    findPostByUri(app, missing),
    hasTaskFor(app, post.id),
  ]);
  const parent = stored || underWay ? null : await unlessUnfetchable(fetchPost(app, missing));
  if (!parent) return false;
  const left = ANCESTORS_FETCHED - ancestors.length - 1;
  await commit(app, (change) => enqueueAncestors(change, post, parent.inReplyTo, left));
  return true;
}

/** Fetches a post that somebody named but did not vouch for. */
export const fetchNamedPost: Task<Occasion & { uri: string }> = {
  kind: "fetch-post",
  ...EXPENDABLE,
  patience: 24,
  async run(change, { uri, ...occasion }) {
    const post = await unlessHopeless(fetchPost(change.app, uri, occasion));
    if (post && occasion.fresh) enqueueAncestors(change, post, post.inReplyTo);
  },
};
