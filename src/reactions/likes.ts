import { type Actor, findActor } from "../accounts/actor.ts";
import { bury, requireUnburied } from "../activitypub/tombstones.ts";
import type { WireActivity } from "../activitypub/types.ts";
import { type OutgoingActivity, writeActivity, writeUndo } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import type { App } from "../platform/app.ts";
import { columnsAndValues, type Sql, sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { isLocalUri } from "../platform/origin.ts";
import type { Change } from "../platform/work/change.ts";
import { defineEvent } from "../platform/work/events.ts";
import { type Post, postExists } from "../posts/post.ts";
import { findVisiblePostByUri } from "../posts/visibility.ts";

const EMOJI_LENGTH = 100;

export interface Like {
  post: Post;
  actor: Actor;
  /** The reaction, such as `🎉` or `:blobcat:`. Empty for a plain like. */
  emoji: string;
}

export const postLiked = defineEvent<Like>("post liked");

function keyOf({ post, actor, emoji }: Like): Sql {
  return sql`post_id = ${post.id} AND actor_id = ${actor.id} AND emoji = ${emoji}`;
}

function findLike(app: App, like: Like): Promise<{ uri: string | null } | null> {
  return app.db.first(sql`SELECT uri FROM likes WHERE ${keyOf(like)}`);
}

async function insertLike(change: Change, like: Like, uri: string | null): Promise<void> {
  const row = { postId: like.post.id, actorId: like.actor.id, emoji: like.emoji, id: newId(), uri };
  change.require(
    sql`${postExists(like.post.id)} AND NOT EXISTS (SELECT 1 FROM likes WHERE ${keyOf(like)})`,
  );
  change.add(sql`INSERT INTO likes ${columnsAndValues(row)}`);
  await change.emit(postLiked, like);
}

/** Sends the Like, or its Undo, to the post's author. Gives the Like's id. */
async function tellAuthor(
  change: Change,
  { post, actor }: Like,
  undone?: { uri: string | null },
): Promise<string> {
  const author = found(await findActor(change.app, post.authorId), "Account");
  const members = { id: undone?.uri, to: [author.uri], audience: post.groupUri };
  const activity: OutgoingActivity = writeActivity("Like", actor.uri, post.uri, members);
  const topic = `like ${actor.id} ${post.id}`;
  withdraw(change, topic);
  await send(change, undone ? writeUndo(activity) : activity, { inboxes: [author.inbox], topic });
  return activity.id;
}

/** A local account likes a post that it may see. Again, it does nothing. Gives the Like's id. */
export async function likePost(change: Change, actor: Actor, post: Post): Promise<string> {
  const like = { post, actor, emoji: "" };
  const existing = await findLike(change.app, like);
  if (existing) return String(existing.uri);
  const uri = await tellAuthor(change, like);
  await insertLike(change, like, uri);
  return uri;
}

export async function unlikePost(change: Change, actor: Actor, post: Post): Promise<void> {
  const like = { post, actor, emoji: "" };
  const existing = await findLike(change.app, like);
  if (!existing) return;
  change.require(sql`EXISTS (SELECT 1 FROM likes WHERE ${keyOf(like)})`);
  change.add(sql`DELETE FROM likes WHERE ${keyOf(like)}`);
  await tellAuthor(change, like, existing);
}

function emojiOf(activity: WireActivity): string {
  return activity.content?.slice(0, EMOJI_LENGTH).toWellFormed() ?? "";
}

/** A Like or an EmojiReact. An actor counts once, however many reactions it leaves. */
export async function receiveLike(
  change: Change,
  actor: Actor,
  activity: WireActivity,
): Promise<void> {
  const { app } = change;
  const { uri } = activity;
  const postUri = activity.object?.uri;
  if (!postUri) return;
  const emoji = emojiOf(activity);
  const [post, existing] = await Promise.all([
    findVisiblePostByUri(app, actor, postUri),
    app.db.first<{ uri: string | null }>(sql`
      SELECT uri FROM likes WHERE post_id = (SELECT id FROM posts WHERE uri = ${postUri})
        AND actor_id = ${actor.id} AND emoji = ${emoji}`),
  ]);
  if (existing?.uri === uri || post?.boostOfId || (!post && isLocalUri(app, postUri))) return;
  requireUnburied(change, actor.id, uri);
  if (!post) {
    const row = { postUri, actorId: actor.id, emoji, id: newId(), uri };
    change.require(sql`NOT EXISTS (SELECT 1 FROM posts WHERE uri = ${postUri})`);
    change.add(sql`INSERT OR IGNORE INTO early_likes ${columnsAndValues(row)}`);
  } else if (existing) {
    // The Undo of the earlier one is still on its way, and must not take this one back.
    bury(change, actor.id, existing.uri);
    change.add(sql`UPDATE likes SET uri = ${uri} WHERE ${keyOf({ post, actor, emoji })}`);
  } else {
    await insertLike(change, { post, actor, emoji }, uri);
  }
}

/** `like` is the undone activity, if it was embedded. */
export function receiveUndoLike(
  change: Change,
  actor: Actor,
  uri: string | null,
  like: WireActivity | null,
): void {
  const which = like?.object?.uri
    ? sql`post_id = (SELECT id FROM posts WHERE uri = ${like.object.uri}) AND (uri = ${uri} OR emoji = ${emojiOf(like)})`
    : sql`uri = ${uri}`;
  change.add(sql`DELETE FROM likes WHERE actor_id = ${actor.id} AND ${which}`);
}
