// A member's post enters a group of this server.

import { type Actor, findActors, selectActors } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import type { WirePost } from "../../activitypub/types.ts";
import { type App, perInvocation } from "../../platform/app.ts";
import { each, empty, type Sql, sql } from "../../platform/db/sql.ts";
import { distinct } from "../../platform/lists.ts";
import { isLocalUri } from "../../platform/origin.ts";
import { type Change, commit, type Task } from "../../platform/work/change.ts";
import type { PostEvent, StoredPost } from "../../posts/events.ts";
import {
  findPost,
  findPostByUri,
  localBoostersOf,
  type Post,
  selectPosts,
} from "../../posts/post.ts";
import { boostPost } from "../../reactions/boosts.ts";
import { causeOf } from "./cause.ts";
import { announceActivity } from "./tell.ts";

/** Each takes about five of the invocation's 50 queries. */
const REPLIES_AT_A_TIME = 5;

/** A condition on `actors`: a group of this server that is open for business. */
export const IS_LOCAL_GROUP = sql`type = 'Group' AND +host IS NULL AND NOT hidden`;

/** A condition on `actors`: it is local and has boosted `post`. */
export function carries(post: Post): Sql {
  return sql`id IN (${localBoostersOf(post)})`;
}

const memberships = perInvocation(() => new Map<string, Promise<unknown>>());

/**
 * A remote actor follows few accounts here, so this is cheap. A Create asks it along with its first
 * reads, and a post by anyone else then costs no round trip.
 */
async function isInAnyGroup(app: App, remote: Actor): Promise<boolean> {
  const row =
    memberships(app).get(remote.id) ??
    app.db.first(sql`
      SELECT 1 FROM follows CROSS JOIN actors ON actors.id = followee_id
      WHERE follower_id = ${remote.id} AND ${IS_LOCAL_GROUP} LIMIT 1`);
  memberships(app).set(remote.id, row);
  return (await row) !== null;
}

interface Offer {
  /** The actors that the post is for, groups or not. */
  addressed: (string | null)[];
  /** The groups that carry it, and the group that wrote it, are meant too. */
  parent: Post | null;
  happening: "Create" | "Update";
  /** The post was stored earlier, so it counts only if its author had joined by then. */
  belated?: boolean;
}

async function admit(change: Change, event: PostEvent, offer: Offer): Promise<void> {
  const { app } = change;
  const { post, author } = event;
  const { parent, happening, belated } = offer;
  const ours = (uris: (string | null)[]): string[] =>
    distinct(uris).filter((uri) => isLocalUri(app, uri));
  const addressed = ours(offer.addressed);
  const around = parent ? ours([parent.uri, parent.groupUri, ...parent.recipients]) : [];
  if (!isOpen(post.visibility) || author.hidden || addressed.length + around.length === 0) return;
  if (!post.local && !(await isInAnyGroup(app, author))) return;

  const groups = await selectActors(
    app,
    sql`(uri IN ${each(addressed)} ${parent ? sql`OR id = ${parent.authorId} OR ${carries(parent)}` : empty})
      AND ${IS_LOCAL_GROUP} AND NOT ${carries(post)}
      AND NOT EXISTS (SELECT 1 FROM group_removals WHERE post_id = ${post.id} AND group_id = actors.id)
      AND EXISTS (SELECT 1 FROM follows f
        WHERE follower_id = ${author.id} AND followee_id = actors.id AND state <> 'pending'
          ${belated ? sql`AND f.id < ${post.id}` : empty})`,
  );
  const cause = groups.length > 0 ? await causeOf(change, event, happening) : null;
  if (!cause) return;
  await Promise.all([
    ...groups.map(async (group) => {
      await boostPost(change, group, post, post.visibility);
      await announceActivity(change, group, post, cause.activity);
    }),
    bringReplies(change, post),
  ]);
}

/** A reply that names no group, and came before the group had its parent, enters now. */
async function bringReplies(change: Change, parent: Post): Promise<void> {
  const replies = sql`SELECT 1 FROM posts WHERE in_reply_to = ${parent.uri} AND id <> ${parent.id}`;
  if (await change.app.db.first(sql`${replies} LIMIT 1`))
    change.enqueue(admitReplies, { parent: parent.id, after: "" });
  else change.require(sql`NOT EXISTS (${replies})`);
}

export const admitReplies: Task<{ parent: string; after: string }> = {
  kind: "admit-replies",
  async run(change, payload) {
    const { app } = change;
    const parent = await findPost(app, payload.parent);
    if (!parent) return;
    const replies = await selectPosts(
      app,
      sql`in_reply_to = ${parent.uri} AND id > ${payload.after} ORDER BY id LIMIT ${REPLIES_AT_A_TIME}`,
    );
    const authors = await findActors(
      app,
      replies.map(({ authorId }) => authorId),
    );
    const offer: Offer = { addressed: [], parent, happening: "Create", belated: true };
    for (const post of replies) {
      const author = authors.get(post.authorId);
      if (author) await commit(app, (one) => admit(one, { post, author }, offer));
    }
    const after = replies[REPLIES_AT_A_TIME - 1]?.id;
    if (after) change.enqueue(admitReplies, { ...payload, after });
  },
};

function addresseesOf(post: Post): (string | null)[] {
  return [...post.recipients, post.groupUri];
}

export async function admitNewPost(change: Change, stored: StoredPost): Promise<void> {
  const { post, parent, original, fresh } = stored;
  if (!fresh || original) return;
  await admit(change, stored, { addressed: addresseesOf(post), parent, happening: "Create" });
}

/** An edit that names a group for the first time posts into it. */
export function admitEditedPost(change: Change, edit: PostEvent & { before: Post }): Promise<void> {
  const addressed = edit.post.recipients.filter((uri) => !edit.before.recipients.includes(uri));
  return admit(change, edit, { addressed, parent: null, happening: "Update" });
}

/** A Create can find its post stored already, fetched for a reply or a boost that overtook it. */
export async function admitOvertakenPost(
  change: Change,
  author: Actor,
  wire: WirePost,
): Promise<void> {
  if (!(await isInAnyGroup(change.app, author))) return;
  const [post, parent] = await Promise.all([
    findPostByUri(change.app, wire.uri),
    findPostByUri(change.app, wire.inReplyTo),
  ]);
  if (post?.authorId !== author.id || post.boostOfId !== null) return;
  const addressed = addresseesOf(post);
  await admit(change, { post, author }, { addressed, parent, happening: "Create", belated: true });
}
