// An author edits or deletes a post that groups of this server carry.

import { type Actor, selectActors } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import { writeUndo } from "../../activitypub/write.ts";
import { blocks } from "../../follows/relationships.ts";
import { empty, type Sql, sql } from "../../platform/db/sql.ts";
import type { Change } from "../../platform/work/change.ts";
import { writeAnnounce } from "../../posts/document.ts";
import type { PostEvent } from "../../posts/events.ts";
import { distribute } from "../../posts/local/distribute.ts";
import type { Post } from "../../posts/post.ts";
import { findBoost, unboostPost } from "../../reactions/boosts.ts";
import { carries, IS_LOCAL_GROUP } from "./admit.ts";
import { causeOf } from "./cause.ts";
import { announceActivity, passOnSigned, withdrawAbout } from "./tell.ts";

async function groupsCarrying({ app }: Change, post: Post, further: Sql = empty): Promise<Actor[]> {
  if (!isOpen(post.visibility) || post.boostOfId !== null) return [];
  return selectActors(
    app,
    sql`${carries(post)} AND ${IS_LOCAL_GROUP} AND id <> ${post.authorId} ${further}`,
  );
}

async function tellMembers(
  change: Change,
  groups: Actor[],
  event: PostEvent,
  happening: "Update" | "Delete",
): Promise<void> {
  const cause = groups.length > 0 ? await causeOf(change, event, happening) : null;
  if (!cause) return;
  for (const group of groups) {
    await announceActivity(change, group, event.post, cause.activity);
    await passOnSigned(change, group, event.post, cause);
  }
}

/** Somebody who is banned cannot go on speaking through edits. */
export async function passOnEdit(change: Change, edit: PostEvent): Promise<void> {
  if (edit.author.hidden) return;
  const isWelcome = sql`AND NOT ${blocks(sql`actors.id`, edit.author.id)}`;
  await tellMembers(change, await groupsCarrying(change, edit.post, isWelcome), edit, "Update");
}

/** The boost's row goes with the post. Its Undo is for members that take no other form. */
async function undoBoost(change: Change, group: Actor, post: Post): Promise<void> {
  const boost = await findBoost(change.app, group, post);
  if (!boost) return;
  const undo = writeUndo(writeAnnounce(boost, group, post.uri));
  await distribute(change, { post: boost, author: group }, undo);
}

/** A group carries only what anyone may read. */
export async function dropClosedPost(
  change: Change,
  { post, before }: PostEvent & { before: Post },
): Promise<void> {
  const groups = isOpen(post.visibility) ? [] : await groupsCarrying(change, before);
  await Promise.all(groups.map((group) => unboostPost(change, group, before)));
}

export async function passOnDeletion(change: Change, deletion: PostEvent): Promise<void> {
  const { post } = deletion;
  const groups = await groupsCarrying(change, post);
  for (const group of groups) withdrawAbout(change, group, post);
  await Promise.all(groups.map((group) => undoBoost(change, group, post)));
  await tellMembers(change, groups, deletion, "Delete");
}
