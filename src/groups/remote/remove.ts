import { type Actor, findActor } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import { fetchDocument } from "../../activitypub/fetch-document.ts";
import { typesOf } from "../../activitypub/read/values.ts";
import type { App } from "../../platform/app.ts";
import { sql } from "../../platform/db/sql.ts";
import { FetchError } from "../../platform/net/fetch.ts";
import { type Change, EXPENDABLE, type Task } from "../../platform/work/change.ts";
import { findPost, type Post } from "../../posts/post.ts";
import { removePost } from "../../posts/store.ts";
import { findBoost } from "../../reactions/boosts.ts";

async function isGone(app: App, uri: string): Promise<boolean> {
  try {
    return typesOf(await fetchDocument(app, uri)).includes("Tombstone");
  } catch (error) {
    if (!(error instanceof FetchError) || error.isTemporary) throw error;
    return error.failure === "gone";
  }
}

/** Deletes a post if its own server confirms what a group has reported. */
export const confirmDeletion: Task<{ post: string }> = {
  kind: "confirm-deletion",
  ...EXPENDABLE,
  patience: 24,
  async run(change, payload) {
    const { app } = change;
    const post = await findPost(app, payload.post);
    const author = post && (await findActor(app, post.authorId));
    if (post && author && (await isGone(app, post.uri))) await removePost(change, { post, author });
  },
};

/** A group decides what is in it, so its boost goes at once. The post is not the group's to delete. */
export async function takeOutOfGroup(change: Change, group: Actor, post: Post): Promise<void> {
  const boost = await findBoost(change.app, group, post);
  if (boost) await removePost(change, { post: boost, author: group });
  else
    change.require(
      sql`NOT EXISTS (SELECT 1 FROM posts WHERE boost_of_id = ${post.id} AND author_id = ${group.id})`,
    );
  // A private post is not found by whoever may not see it, so a 404 would confirm nothing.
  if (!post.local && post.boostOfId === null && isOpen(post.visibility))
    change.enqueue(confirmDeletion, { post: post.id });
}
