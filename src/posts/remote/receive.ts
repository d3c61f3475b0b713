import type { Actor } from "../../accounts/actor.ts";
import { isAddressed, visibilityOf } from "../../activitypub/addressing.ts";
import { readPost } from "../../activitypub/read/post.ts";
import { bury, onlyOnce } from "../../activitypub/tombstones.ts";
import type { WireActivity, WirePost } from "../../activitypub/types.ts";
import { isSameHost } from "../../platform/net/addresses.ts";
import { isLocalUri } from "../../platform/origin.ts";
import { DAY } from "../../platform/time.ts";
import type { Change } from "../../platform/work/change.ts";
import { findPostByUri } from "../post.ts";
import { removePost, requireUnstored } from "../store.ts";
import { enqueueAncestors, fetchMentioned, fetchNamedPost, unknownAmong } from "./fetch.ts";
import { isUnplaced, saveRemotePost } from "./store.ts";

/** An Update of an unknown post has overtaken its Create, unless the post is older than this. */
const NEWS_FOR = DAY;

/** The post embedded in an activity, if the actor may vouch for it: its own, on its own host. */
export function ownPostIn(activity: WireActivity): WirePost | null {
  const document = activity.object?.document;
  const wire =
    document && (readPost(document) ?? readPost({ ...document, attributedTo: activity.actor }));
  if (!wire || !isSameHost(wire.uri, activity.actor)) return null;
  if (wire.author !== activity.actor && !wire.attributedTo.includes(activity.actor)) return null;
  const { to, cc, blind } = isAddressed(wire) ? wire : activity;
  return {
    ...wire,
    to,
    cc,
    blind,
    audience: wire.audience.length > 0 ? wire.audience : activity.audience,
  };
}

/** A Create or an Update of a post that the actor cannot vouch for counts once its host confirms it. */
export function confirmPost(change: Change, actor: Actor, activity: WireActivity): void {
  const { uri = null, document = null } = activity.object ?? {};
  if (uri === null || isLocalUri(change.app, uri) || (document && !readPost(document))) return;
  onlyOnce(change, actor.id, activity.uri === uri ? null : activity.uri);
  // Only its own server can say that a post is new.
  const fresh = activity.type === "Create" && isSameHost(uri, actor.uri);
  change.enqueue(fetchNamedPost, {
    uri,
    fresh,
    edited: activity.type === "Update",
    createUri: fresh ? activity.uri : null,
  });
}

/**
 * A Create or an Update: whichever comes first stores the post, and the latest edit wins.
 * `inboxOwner` is the account whose own inbox it came to.
 */
export async function receivePost(
  change: Change,
  author: Actor,
  activity: WireActivity,
  wire: WirePost,
  inboxOwner: Actor | null = null,
): Promise<void> {
  const { app } = change;
  const [stored, parent, strangers] = await Promise.all([
    findPostByUri(app, wire.uri),
    findPostByUri(app, wire.inReplyTo),
    unknownAmong(app, wire.mentions),
  ]);
  const isUpdate = activity.type === "Update";
  // With no date to go by, only its id tells a repeat from a new edit.
  if (isUpdate && wire.updated === null && !wire.poll && activity.uri !== wire.uri)
    onlyOnce(change, author.id, activity.uri);
  // A reply takes its group from its parent, which may be arriving at this very moment.
  if (!stored && !parent && wire.inReplyTo !== null) requireUnstored(change, wire.inReplyTo);

  const isDirect = visibilityOf(wire, author.followers) === "direct";
  const unplaced = isDirect && isUpdate && !isAddressed(wire);
  const post = await saveRemotePost(change, wire, stored, {
    author,
    parent,
    fresh: !isUpdate || (wire.published ?? Date.now()) > Date.now() - NEWS_FOR,
    updatedAt: isUpdate ? (activity.published ?? Date.now()) : null,
    unplaced,
    receiver: isDirect && !unplaced ? inboxOwner : null,
    createUri: activity.type === "Create" ? activity.uri : null,
  });
  if (!post || isUnplaced(post)) return;
  if (!parent) enqueueAncestors(change, post, post.inReplyTo);
  if (strangers.length > 0) change.enqueue(fetchMentioned, { post: post.id });
}

/** Leaves a tombstone even if the post is unknown: its Create may still be on the way. */
export async function receiveDelete(change: Change, author: Actor, uri: string): Promise<void> {
  const post = await findPostByUri(change.app, uri);
  if (post?.authorId === author.id) return removePost(change, { post, author });
  if (post || !isSameHost(uri, author.uri)) return;
  requireUnstored(change, uri);
  bury(change, author.id, uri);
}
