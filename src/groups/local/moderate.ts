// A group's owner takes a post out by un-boosting it, and puts it back by boosting it.

import { type Actor, isLocal } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import { MODERATOR_ACTOR } from "../../activitypub/system-actors.ts";
import { PUBLIC } from "../../activitypub/types.ts";
import { type OutgoingActivity, writeActivity, writeUndo } from "../../activitypub/write.ts";
import { sql } from "../../platform/db/sql.ts";
import type { Change } from "../../platform/work/change.ts";
import type { PostEvent, StoredPost } from "../../posts/events.ts";
import { findPost, type Post } from "../../posts/post.ts";
import { announceActivity, withdrawAbout } from "./tell.ts";

function isLocalGroup(actor: Actor): boolean {
  return actor.type === "Group" && isLocal(actor);
}

/**
 * Lemmy tells a moderator's removal from an author's deletion by its `summary`, and refuses one
 * that is not addressed `to` the public, even for an unlisted post.
 */
function writeRemoval({ app }: Change, group: Actor, post: Post): OutgoingActivity {
  return writeActivity("Delete", app.origin + MODERATOR_ACTOR.path, post.uri, {
    to: [PUBLIC],
    cc: [group.uri],
    audience: group.uri,
    summary: "Removed from the group",
  });
}

export async function recordRemoval(
  change: Change,
  { post: boost, author: group }: PostEvent,
): Promise<void> {
  if (!isLocalGroup(group) || boost.boostOfId === null) return;
  const post = await findPost(change.app, boost.boostOfId);
  if (!post || !isOpen(boost.visibility) || post.authorId === group.id) return;
  change.add(
    sql`INSERT OR IGNORE INTO group_removals (post_id, group_id) VALUES (${post.id}, ${group.id})`,
  );
  withdrawAbout(change, group, post);
  await announceActivity(change, group, post, writeRemoval(change, group, post));
}

export async function liftRemoval(
  change: Change,
  { post: boost, author: group, original }: StoredPost,
): Promise<void> {
  if (!isLocalGroup(group) || !original || !isOpen(boost.visibility)) return;
  const removal = sql`group_removals WHERE post_id = ${original.id} AND group_id = ${group.id}`;
  if (!(await change.app.db.first(sql`SELECT 1 FROM ${removal}`))) return;
  change.add(sql`DELETE FROM ${removal}`);
  withdrawAbout(change, group, original);
  await announceActivity(change, group, original, writeUndo(writeRemoval(change, group, original)));
}
