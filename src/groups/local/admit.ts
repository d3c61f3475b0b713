// A member's post enters a group of this server.

import { type Actor, selectActors } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import type { WirePost } from "../../activitypub/types.ts";
import { each, empty, type Sql, sql } from "../../platform/db/sql.ts";
import { distinct } from "../../platform/lists.ts";
import { isLocalUri } from "../../platform/origin.ts";
import type { Change } from "../../platform/work/change.ts";
import type { PostEvent, StoredPost } from "../../posts/events.ts";
import { findPostByUri, type Post } from "../../posts/post.ts";
import { boostPost } from "../../reactions/boosts.ts";
import { causeOf } from "./cause.ts";
import { announceActivity } from "./tell.ts";

/** A condition on `actors`: a group of this server that is open for business. */
export const IS_LOCAL_GROUP = sql`type = 'Group' AND +host IS NULL AND NOT hidden`;

/** A condition on `actors`: it has boosted `post`. */
export function carries(post: Post): Sql {
  return sql`id IN (SELECT author_id FROM posts WHERE boost_of_id = ${post.id})`;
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
  await Promise.all(
    groups.map(async (group) => {
      await boostPost(change, group, post, post.visibility);
      await announceActivity(change, group, post, cause.activity);
    }),
  );
}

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
  const [post, parent] = await Promise.all([
    findPostByUri(change.app, wire.uri),
    findPostByUri(change.app, wire.inReplyTo),
  ]);
  if (post?.authorId !== author.id || post.boostOfId !== null) return;
  const addressed = addresseesOf(post);
  await admit(change, { post, author }, { addressed, parent, happening: "Create", belated: true });
}
