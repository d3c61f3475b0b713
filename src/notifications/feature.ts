import { isLocal } from "../accounts/actor.ts";
import { actorDeleted } from "../accounts/events.ts";
import { purgeTask } from "../accounts/purge.ts";
import { isOpen } from "../activitypub/addressing.ts";
import { followEnded, followRequested, followStarted, type Pair } from "../follows/follow.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import { isLocalUri } from "../platform/origin.ts";
import type { Change } from "../platform/work/change.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { pollEnded } from "../polls/close.ts";
import {
  blindCopyReceived,
  type PostEvent,
  postEdited,
  postRemoved,
  postStored,
  type StoredPost,
} from "../posts/events.ts";
import type { Post } from "../posts/post.ts";
import { localBoostersOf } from "../posts/post.ts";
import { postLiked } from "../reactions/likes.ts";
import { inheritMutes } from "./muted-threads.ts";
import { notify, retract } from "./notify.ts";

function just(id: string): Sql {
  return sql`SELECT ${id}`;
}

function notifyAddressed(change: Change, post: Post): void {
  const local = [...post.recipients, ...post.blindRecipients].filter((uri) =>
    isLocalUri(change.app, uri),
  );
  if (local.length === 0) return;
  const ids = sql`SELECT id FROM actors WHERE uri IN ${each(local)}`;
  notify(change, ids, { type: "mention", actorId: post.authorId, postId: post.id });
}

function onPost(change: Change, { post, parent, original, fresh }: StoredPost): void {
  const actorId = post.authorId;
  if (original) {
    if (original.local)
      notify(change, just(original.authorId), { type: "reblog", actorId, postId: original.id });
    return;
  }
  if (parent) inheritMutes(change, post, parent);
  // Even when it was fetched: its Create, arriving later, finds it stored and does nothing.
  notifyAddressed(change, post);
  if (parent?.local && isOpen(post.visibility)) {
    notify(change, just(parent.authorId), { type: "mention", actorId, postId: post.id });
  }
  const answersNobodyElse = post.inReplyTo === null || parent?.authorId === actorId;
  if (fresh && post.visibility !== "direct" && answersNobodyElse) {
    const subscribers = sql`
      SELECT follower_id FROM follows INDEXED BY follows_by_inbox
      WHERE followee_id = ${actorId} AND state = 'accepted' AND inbox IS NULL AND notify`;
    notify(change, subscribers, { type: "status", actorId, postId: post.id });
  }
}

function onEdit(change: Change, { post, before }: PostEvent & { before: Post }): void {
  notifyAddressed(change, {
    ...post,
    recipients: post.recipients.filter((uri) => !before.recipients.includes(uri)),
    blindRecipients: [],
  });
  // The notification of an earlier edit makes way, so that this one is news again.
  change.add(sql`
    DELETE FROM notifications
    WHERE post_id = ${post.id} AND actor_id = ${post.authorId} AND type = 'update'`);
  notify(change, localBoostersOf(post), {
    type: "update",
    actorId: post.authorId,
    postId: post.id,
  });
}

function onRemoval(change: Change, { post }: PostEvent): void {
  if (post.boostOfId === null) return;
  const author = sql`(SELECT author_id FROM posts WHERE id = ${post.boostOfId})`;
  retract(change, author, { type: "reblog", actorId: post.authorId, postId: post.boostOfId });
}

/** Leaves only the notification of the follow's present state, if it has one. */
function onFollow(type: "follow" | "follow_request" | null): (change: Change, pair: Pair) => void {
  return (change, { follower, followee }) => {
    if (!isLocal(followee)) return;
    retract(change, followee.id, { type: "follow_request", actorId: follower.id });
    retract(change, followee.id, { type: "follow", actorId: follower.id });
    if (type) notify(change, just(followee.id), { type, actorId: follower.id });
  };
}

const purgeNotifications = purgeTask("purge-notifications", (id) => ({
  table: "notifications",
  key: "account_id, id",
  where: sql`account_id = ${id}`,
}));

export const notifications: Feature = {
  tasks: [purgeNotifications],
  listeners: [
    on(postStored, onPost),
    on(blindCopyReceived, (change, { post }) => notifyAddressed(change, post)),
    on(postEdited, onEdit),
    on(postRemoved, onRemoval),
    on(postLiked, (change, { post, actor }) => {
      if (post.local)
        notify(change, just(post.authorId), {
          type: "favourite",
          actorId: actor.id,
          postId: post.id,
        });
    }),
    on(pollEnded, (change, { id, authorId }) => {
      const concerned = sql`SELECT actor_id FROM votes WHERE post_id = ${id} UNION ${just(authorId)}`;
      notify(change, concerned, { type: "poll", actorId: authorId, postId: id });
    }),
    on(followRequested, onFollow("follow_request")),
    on(followStarted, onFollow("follow")),
    on(followEnded, onFollow(null)),
    on(actorDeleted, (change, { id, host }) => {
      change.add(sql`DELETE FROM notifications WHERE post_id IS NULL AND actor_id = ${id}`);
      if (!isLocal({ host })) return;
      change.add(sql`DELETE FROM muted_posts WHERE account_id = ${id}`);
      change.enqueue(purgeNotifications, { id });
    }),
  ],
};
