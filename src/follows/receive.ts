import { type Actor, findActorByUri, isLocal, selectActors } from "../accounts/actor.ts";
import { readActivity } from "../activitypub/read/activity.ts";
import { onlyOnce } from "../activitypub/tombstones.ts";
import type { Reference, WireActivity } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { isLocalUri } from "../platform/origin.ts";
import type { Change } from "../platform/work/change.ts";
import { dropFollow } from "./end.ts";
import { acceptFollow } from "./start.ts";

/** The local account whose Follow of `followee` is being answered. */
async function findAsker(app: App, followee: Actor, follow: Reference): Promise<Actor | null> {
  const [byId] = await selectActors(
    app,
    sql`id = (SELECT follower_id FROM follows WHERE followee_id = ${followee.id} AND uri = ${follow.uri})`,
  );
  // An id of ours that is not the present one answers an earlier Follow.
  if (byId || (follow.uri !== null && isLocalUri(app, follow.uri))) return byId ?? null;
  // Some programs embed the Follow without its id, or under one of their own.
  const embedded = follow.document && readActivity(follow.document);
  const asker = embedded?.type === "Follow" ? await findActorByUri(app, embedded.actor) : null;
  return asker && isLocal(asker) ? asker : null;
}

/** An Accept or a Reject. A Reject also ends a follow that had been accepted. */
export async function receiveAnswer(
  change: Change,
  followee: Actor,
  activity: WireActivity,
): Promise<void> {
  const follower = activity.object && (await findAsker(change.app, followee, activity.object));
  if (!follower) return;
  // An answer that names our Follow cannot reach a later one. Its own id is then better ignored:
  // Mastodon gives the same id to each answer to a request that it has not stored.
  if (!isLocalUri(change.app, activity.object?.uri ?? followee.uri))
    onlyOnce(change, followee.id, activity.uri);
  await (activity.type === "Accept" ? acceptFollow : dropFollow)(change, { follower, followee });
}

/** `followee` is the object of the Follow, if that was embedded. */
export async function receiveUndoFollow(
  change: Change,
  follower: Actor,
  uri: string | null,
  followeeUri: string | null,
): Promise<void> {
  const [followee] = await selectActors(
    change.app,
    sql`uri = ${followeeUri}
      OR id = (SELECT followee_id FROM follows WHERE follower_id = ${follower.id} AND uri = ${uri})`,
  );
  if (followee) await dropFollow(change, { follower, followee });
}
