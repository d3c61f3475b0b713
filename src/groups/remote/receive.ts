// FEP-1b12: a remote group announces its members' activities, each embedded whole.

import { type Actor, findActorByUri } from "../../accounts/actor.ts";
import { refreshActor } from "../../accounts/remote.ts";
import { isOpen, visibilityOf } from "../../activitypub/addressing.ts";
import { readActivity } from "../../activitypub/read/activity.ts";
import { onlyOnce, requireUnburied } from "../../activitypub/tombstones.ts";
import type { WireActivity } from "../../activitypub/types.ts";
import { sql } from "../../platform/db/sql.ts";
import { isSameHost } from "../../platform/net/addresses.ts";
import { isLocalUri } from "../../platform/origin.ts";
import type { Change } from "../../platform/work/change.ts";
import { findPostByUri, type Post } from "../../posts/post.ts";
import { enqueueAncestors, fetchNamedPost } from "../../posts/remote/fetch.ts";
import { ownPostIn, receivePost } from "../../posts/remote/receive.ts";
import { insertRemotePost } from "../../posts/remote/store.ts";
import { removePost, requireUnstored } from "../../posts/store.ts";
import { markRemoved, markRestored, requireUnremoved } from "./marks.ts";
import { takeOutOfGroup } from "./remove.ts";
import { fetchGroupPost, showInGroup } from "./show.ts";

interface Report {
  group: Actor;
  /** The id of the group's Announce. */
  id: string | null;
  activity: WireActivity;
  /** The post that it is about, and that post if it is stored. */
  uri: string;
  stored: Post | null;
  /** The activity's actor, if it is known and on the group's own server, which vouches for it. */
  neighbour: Actor | null;
}

async function onCreate(change: Change, report: Report): Promise<void> {
  const { group, activity, uri, stored, neighbour: author } = report;
  requireUnremoved(change, group, uri);
  requireUnburied(change, group.id, report.id);
  if (stored) return showInGroup(change, group, stored);
  if (isLocalUri(change.app, uri) || author?.hidden) return;
  const wire = author && ownPostIn(activity);
  if (!author || !wire) {
    // Not under the id itself, which would make the Announce's Undo look like a repeat.
    onlyOnce(change, group.id, report.id && `${report.id} fetched`);
    return change.enqueue(fetchGroupPost, { group: group.id, uri });
  }
  if (!isOpen(visibilityOf(wire, author.followers))) return;
  const parent = await findPostByUri(change.app, wire.inReplyTo);
  const post = await insertRemotePost(change, wire, { author, parent, fresh: true });
  if (!parent) enqueueAncestors(change, post, post.inReplyTo);
  await showInGroup(change, group, post);
}

async function onUpdate(change: Change, report: Report): Promise<void> {
  const { group, activity, uri, stored, neighbour: author } = report;
  if (uri === group.uri) {
    onlyOnce(change, group.id, report.id);
    return change.enqueue(refreshActor, { uri });
  }
  if (!stored) return onCreate(change, report);
  if (stored.local || author?.hidden) return;
  const wire = author && ownPostIn(activity);
  if (author && wire) return receivePost(change, author, activity, wire);
  onlyOnce(change, group.id, report.id);
  change.enqueue(fetchNamedPost, { uri, edited: true });
}

/** By the post's author, or by a moderator. */
async function onDelete(change: Change, report: Report): Promise<void> {
  const { group, uri, stored: post, neighbour: author } = report;
  onlyOnce(change, group.id, report.id);
  markRemoved(change, group, uri);
  if (!post) requireUnstored(change, uri);
  else if (author?.id === post.authorId) await removePost(change, { post, author });
  else await takeOutOfGroup(change, group, post);
}

async function onRestore(change: Change, { group, id, uri, stored }: Report): Promise<void> {
  onlyOnce(change, group.id, id);
  markRestored(change, group, uri);
  if (stored) await showInGroup(change, group, stored);
  else if (!isLocalUri(change.app, uri)) change.enqueue(fetchGroupPost, { group: group.id, uri });
}

const HANDLERS = new Map([
  ["Create", onCreate],
  ["Update", onUpdate],
  ["Delete", onDelete],
  ["Undo Delete", onRestore],
]);

/** Votes, locks, bans and the like are ignored without a query, as is a group that nobody follows. */
export async function receiveGroupActivity(
  change: Change,
  group: Actor,
  announce: WireActivity,
  activity: WireActivity,
): Promise<void> {
  const { app } = change;
  const undone =
    activity.type === "Undo" && activity.object?.document && readActivity(activity.object.document);
  const handle = HANDLERS.get(undone ? `Undo ${undone.type}` : activity.type);
  const uri = (undone || activity).object?.uri;
  if (group.type !== "Group" || !handle || !uri) return;
  const [followed, stored, neighbour] = await Promise.all([
    app.db.first(sql`SELECT 1 FROM follows WHERE followee_id = ${group.id} LIMIT 1`),
    findPostByUri(app, uri),
    isSameHost(activity.actor, group.uri) ? findActorByUri(app, activity.actor) : null,
  ]);
  // What has been shown can be taken back even after the last member here has left.
  if (!followed && !(stored && handle === onDelete)) return;
  await handle(change, { group, id: announce.uri, activity, uri, stored, neighbour });
}
