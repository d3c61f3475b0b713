import type { Actor } from "../../accounts/actor.ts";
import { findLocalActorAt } from "../../accounts/address.ts";
import type { Arrival } from "../../accounts/arrival.ts";
import { markDeleted } from "../../accounts/delete.ts";
import { receiveActorUpdate } from "../../accounts/remote.ts";
import { readActivity } from "../../activitypub/read/activity.ts";
import { readPost } from "../../activitypub/read/post.ts";
import { onlyOnce } from "../../activitypub/tombstones.ts";
import type { WireActivity } from "../../activitypub/types.ts";
import { receiveBlock, receiveUndoBlock } from "../../follows/block.ts";
import { receiveMove } from "../../follows/move.ts";
import { receiveAnswer, receiveUndoFollow } from "../../follows/receive.ts";
import { receiveFollow } from "../../follows/start.ts";
import { admitOvertakenPost } from "../../groups/local/admit.ts";
import { noteArrival } from "../../groups/local/cause.ts";
import { receiveGroupActivity } from "../../groups/remote/receive.ts";
import type { Change } from "../../platform/work/change.ts";
import { receiveVote } from "../../polls/vote.ts";
import { receivePin } from "../../posts/pins.ts";
import { confirmPost, ownPostIn, receiveDelete, receivePost } from "../../posts/remote/receive.ts";
import { announcementOf, receiveBoost, receiveUndoBoost } from "../../reactions/boosts.ts";
import { receiveLike, receiveUndoLike } from "../../reactions/likes.ts";
import { relayAnnounce, relayDelete, relayPost } from "../../relay/receive.ts";
import { receiveSubscription, receiveUnsubscription } from "../../relay/subscribe.ts";
import { styleOf } from "../../relay/subscription.ts";

type Handler = (change: Change, arrival: Arrival) => void | Promise<void>;

async function localObjectOf(change: Change, { activity }: Arrival): Promise<Actor | null> {
  return activity.object?.uri ? findLocalActorAt(change.app, activity.object.uri) : null;
}

const onPost: Handler = async (change, arrival) => {
  const { actor, activity, firstHand } = arrival;
  // Only the author's own choice of inbox says whom a post is for, never a forwarder's.
  const inboxOwner = firstHand ? arrival.inboxOwner : null;
  const post = ownPostIn(activity);
  if (await relayPost(change, arrival, post)) return;
  if (!post) return confirmPost(change, actor, activity);
  if (activity.type === "Create" && (await receiveVote(change, actor, post))) return;
  await Promise.all([
    receivePost(change, actor, activity, post, inboxOwner),
    activity.type === "Create" && admitOvertakenPost(change, actor, post),
  ]);
};

const onAnnounce: Handler = async (change, arrival) => {
  const { actor, activity } = arrival;
  const { uri = null, document = null } = activity.object ?? {};
  const wrapped = document && readActivity(document);
  // Lemmy and Pleroma give a post an `actor` too, so that alone does not make it an activity.
  if (wrapped && !readPost(wrapped.document))
    return receiveGroupActivity(change, actor, activity, wrapped);
  if (uri === null || (await relayAnnounce(change, arrival, uri))) return;
  // The Announce's audience is not the post's.
  const own = ownPostIn({ ...activity, to: [], cc: [], audience: [] });
  await receiveBoost(change, actor, announcementOf(actor, activity, uri), own);
};

/** Misskey undoes each Follow between two actors under one made-up id, so only the date tells them apart. */
function undoneId({ object, uri, published }: WireActivity): string | null {
  const id = object?.uri ?? uri;
  const isMadeUp = object?.type === "Follow" && /\/follows\/\w+\/\w+$/.test(id ?? "");
  return isMadeUp && published !== null ? `${id} ${published}` : id;
}

/** The undone id is buried first, so the activity has no effect even if it arrives after its Undo. */
const onUndo: Handler = async (change, { actor, activity }) => {
  const { uri = null, document = null } = activity.object ?? {};
  const undone = document && readActivity({ actor: actor.uri, ...document });
  if (undone && undone.actor !== actor.uri) return;
  onlyOnce(change, actor.id, undoneId(activity));
  const inner = undone?.object;
  // A group announces a post inside its Create.
  const create = inner?.type === "Create" && inner.document ? readActivity(inner.document) : null;
  const object = (create?.object ?? inner)?.uri ?? null;
  const mayBe = (...types: string[]): boolean => !undone || types.includes(undone.type);
  if (mayBe("Like", "EmojiReact")) receiveUndoLike(change, actor, uri, undone);
  if (mayBe("Block")) receiveUndoBlock(change, actor, uri, object);
  await Promise.all([
    mayBe("Follow") && receiveUndoFollow(change, actor, uri, object),
    mayBe("Follow") && receiveUnsubscription(change, actor, uri, object),
    undone?.type === "Accept" &&
      receiveAnswer(change, actor, { ...undone, type: "Reject", uri: null }),
    mayBe("Announce") && receiveUndoBoost(change, actor, uri, object),
  ]);
};

const HANDLERS: Record<string, Handler> = {
  Create: onPost,
  Update: (change, arrival) =>
    arrival.activity.object?.uri === arrival.actor.uri
      ? receiveActorUpdate(change, arrival.actor, arrival.activity, arrival.firstHand)
      : onPost(change, arrival),
  async Delete(change, arrival) {
    const { actor, activity } = arrival;
    const uri = activity.object?.uri;
    if (uri === actor.uri) await markDeleted(change, actor);
    else if (uri)
      await Promise.all([receiveDelete(change, actor, uri), relayDelete(change, arrival, uri)]);
  },
  async Follow(change, arrival) {
    const { actor, activity } = arrival;
    const style = styleOf(change.app, activity.object?.uri);
    if (style) return receiveSubscription(change, actor, style, activity.uri);
    const followee = await localObjectOf(change, arrival);
    if (followee) await receiveFollow(change, { follower: actor, followee }, activity.uri);
  },
  async Block(change, arrival) {
    const target = await localObjectOf(change, arrival);
    if (target) await receiveBlock(change, arrival.actor, target, arrival.activity.uri);
  },
  Accept: (change, { actor, activity }) => receiveAnswer(change, actor, activity),
  Reject: (change, { actor, activity }) => receiveAnswer(change, actor, activity),
  Like: (change, { actor, activity }) => receiveLike(change, actor, activity),
  EmojiReact: (change, { actor, activity }) => receiveLike(change, actor, activity),
  Add: (change, { actor, activity }) => receivePin(change, actor, activity),
  Remove: (change, { actor, activity }) => receivePin(change, actor, activity),
  Move: (change, { actor, activity }) => receiveMove(change, actor, activity),
  Announce: onAnnounce,
  Undo: onUndo,
};

/** An actor that its own server has suspended may still be restored, deleted or take things back. */
const WHILE_SUSPENDED = new Set(["Update", "Delete", "Undo", "Reject"]);

export function needsObject(type: string): boolean {
  return Object.hasOwn(HANDLERS, type);
}

/** Calls the feature that an activity is for. An activity of any other type is taken and ignored. */
export async function dispatch(change: Change, arrival: Arrival): Promise<void> {
  const { type } = arrival.activity;
  if (!needsObject(type) || (arrival.actor.hidden && !WHILE_SUSPENDED.has(type))) return;
  noteArrival(change, arrival);
  await HANDLERS[type]?.(change, arrival);
}
