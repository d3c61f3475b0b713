import { type Actor, findActor } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import { sql } from "../../platform/db/sql.ts";
import { unlessHopeless } from "../../platform/net/fetch.ts";
import { type Change, commit, EXPENDABLE, type Task } from "../../platform/work/change.ts";
import { findPostByUri, type Post } from "../../posts/post.ts";
import { enqueueAncestors, resolvePost } from "../../posts/remote/fetch.ts";
import { findBoost, storeRemoteBoost } from "../../reactions/boosts.ts";
import { standInUri } from "./marks.ts";

/**
 * A thread's first post becomes the group's boost, unless the group's Announce of the post itself
 * has made it one. A reply only joins its thread: a busy community's comments would drown a timeline.
 */
export async function showInGroup(change: Change, group: Actor, post: Post): Promise<void> {
  if (!isOpen(post.visibility)) return;
  if (post.inReplyTo !== null) {
    change.add(sql`
      UPDATE posts SET group_uri = ${group.uri} WHERE id = ${post.id} AND NOT local AND group_uri IS NULL`);
  } else if (!(await findBoost(change.app, group, post))) {
    const { uri: object, visibility } = post;
    const uri = standInUri(group, object);
    await storeRemoteBoost(change, group, post, { uri, object, visibility, published: null });
  }
}

/** Fetches a post that a group announced from another server, which alone can vouch for it. */
export const fetchGroupPost: Task<{ group: string; uri: string }> = {
  kind: "fetch-group-post",
  ...EXPENDABLE,
  patience: 24,
  async run(change, payload) {
    const { app } = change;
    const group = await findActor(app, payload.group);
    if (!group || group.hidden) return;
    const post = await unlessHopeless(resolvePost(app, payload.uri));
    if (!post) return;
    await commit(app, (showing) => showInGroup(showing, group, post));
    if (!(await findPostByUri(app, post.inReplyTo))) enqueueAncestors(change, post, post.inReplyTo);
  },
};
