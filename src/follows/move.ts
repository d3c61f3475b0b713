import { type Actor, findActor, findActorByUri, selectActors } from "../accounts/actor.ts";
import { fetchActor, saveRemoteActor } from "../accounts/remote.ts";
import { onlyOnce } from "../activitypub/tombstones.ts";
import type { WireActivity } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { unlessHopeless } from "../platform/net/fetch.ts";
import { isLocalUri } from "../platform/origin.ts";
import { type Change, commit, type Task } from "../platform/work/change.ts";
import { endFollow } from "./end.ts";
import { findFollow, followMoved } from "./follow.ts";
import { isBlockedEitherWay } from "./relationships.ts";
import { follow } from "./start.ts";

/** Each takes five of the invocation's 50 queries. */
const FOLLOWERS_AT_A_TIME = 5;
/** With the sweep's growing waits, about a day. */
const PATIENCE = 24;

/** The actor at `uri` as it is now, since an alias is often added just before the move. */
export async function fetchMoveTarget(app: App, uri: string): Promise<Actor | null> {
  if (isLocalUri(app, uri)) return findActorByUri(app, uri);
  return saveRemoteActor(app, await fetchActor(app, uri));
}

async function moveFollower(
  change: Change,
  follower: Actor,
  from: Actor,
  to: Actor,
): Promise<void> {
  const [old, blocked] = await Promise.all([
    findFollow(change.app, { follower, followee: from }),
    isBlockedEitherWay(change.app, follower, to),
  ]);
  if (!blocked && !to.hidden && follower.id !== to.id) {
    await follow(change, follower, to, { showBoosts: old?.showBoosts, notify: old?.notify });
    await change.emit(followMoved, { follower, followee: from, successor: to });
  }
  await endFollow(change, { follower, followee: from });
}

/** Has the local followers of one actor follow another instead. */
export const moveFollowers: Task<{ from: string; to: string }> = {
  kind: "move-followers",
  async run(change, ids) {
    const { app } = change;
    const [from, to, followers] = await Promise.all([
      findActor(app, ids.from),
      findActor(app, ids.to),
      selectActors(
        app,
        sql`id IN (SELECT follower_id FROM follows WHERE followee_id = ${ids.from}
          AND state = 'accepted' AND inbox IS NULL LIMIT ${FOLLOWERS_AT_A_TIME})`,
      ),
    ]);
    if (!from || !to) return;
    for (const follower of followers)
      await commit(app, (one) => moveFollower(one, follower, from, to));
    if (followers.length === FOLLOWERS_AT_A_TIME) change.enqueue(moveFollowers, ids);
  },
};

export const confirmMove: Task<{ from: string; target: string }> = {
  kind: "confirm-move",
  patience: PATIENCE,
  giveUp: () => {},
  async run(change, { from, target }) {
    const old = await findActor(change.app, from);
    const to = await unlessHopeless(fetchMoveTarget(change.app, target));
    if (!old || !to || to.hidden || to.id === old.id || !to.aliases.includes(old.uri)) return;
    change.add(sql`UPDATE actors SET moved_to = ${to.uri} WHERE id = ${from}`);
    change.enqueue(moveFollowers, { from, to: to.id });
  },
};

export function receiveMove(change: Change, actor: Actor, activity: WireActivity): void {
  if (activity.object?.uri !== actor.uri || activity.target === null) return;
  onlyOnce(change, actor.id, activity.uri);
  change.enqueue(confirmMove, { from: actor.id, target: activity.target });
}
