import { type Actor, findActor } from "../accounts/actor.ts";
import { isOpen } from "../activitypub/addressing.ts";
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
import type { PostEvent } from "../posts/events.ts";
import { type Post, postExists } from "../posts/post.ts";
import { findVisiblePostByUri, visibleTo } from "../posts/visibility.ts";
import { cutAt } from "../text/plain.ts";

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
  return cutAt(activity.content ?? "", EMOJI_LENGTH);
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
    change.require(
      sql`NOT EXISTS (SELECT 1 FROM posts p WHERE uri = ${postUri} AND ${visibleTo(actor)})`,
    );
    change.add(sql`INSERT OR IGNORE INTO early_likes ${columnsAndValues(row)}`);
  } else if (existing) {
    // The Undo of the earlier one is still on its way, and must not take this one back.
    bury(change, actor.id, existing.uri);
    change.add(sql`UPDATE likes SET uri = ${uri} WHERE ${keyOf({ post, actor, emoji })}`);
  } else {
    await insertLike(change, { post, actor, emoji }, uri);
  }
}

/** The likes that overtook a post that not everyone may see. A trigger does this for the others. */
export function meetEarlyLikes(change: Change, { post }: PostEvent): void {
  if (post.local || post.boostOfId !== null || isOpen(post.visibility)) return;
  change.add(sql`
    INSERT OR IGNORE INTO likes (post_id, actor_id, emoji, id, uri)
    SELECT p.id, e.actor_id, e.emoji, e.id, e.uri FROM early_likes e
      CROSS JOIN actors a ON a.id = e.actor_id CROSS JOIN posts p ON p.uri = e.post_uri
    WHERE e.post_uri = ${post.uri} AND ${visibleTo({ id: sql`a.id`, uri: sql`a.uri` })}
      AND NOT EXISTS (SELECT 1 FROM tombstones t WHERE t.uri = e.uri AND t.actor_id = e.actor_id)`);
}

/** `like` is the undone activity, if it was embedded. */
export function receiveUndoLike(
  change: Change,
  actor: Actor,
  uri: string | null,
  like: WireActivity | null,
): void {
  const postUri = like?.object?.uri;
  if (!like || !postUri) {
    change.add(sql`DELETE FROM likes WHERE actor_id = ${actor.id} AND uri = ${uri}`);
    return;
  }
  const which = sql`actor_id = ${actor.id} AND (uri = ${uri} OR emoji = ${emojiOf(like)})`;
  change.add(
    sql`DELETE FROM likes WHERE post_id = (SELECT id FROM posts WHERE uri = ${postUri}) AND ${which}`,
    sql`DELETE FROM early_likes WHERE post_uri = ${postUri} AND ${which}`,
  );
}
