import { type Actor, isLocal, sharedInboxOf } from "../accounts/actor.ts";
import { bury, requireUnburied } from "../activitypub/tombstones.ts";
import { newActivityId, type OutgoingActivity, writeActivity } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import { assignments, columnsAndValues, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import type { Change } from "../platform/work/change.ts";
import {
  between,
  type Follow,
  findFollow,
  followRequested,
  followStarted,
  isUnchanged,
  type Pair,
  topicOf,
  writeFollow,
  writeOwnFollow,
} from "./follow.ts";
import { isBlockedEitherWay } from "./relationships.ts";

export interface FollowOptions {
  showBoosts?: boolean | undefined;
  notify?: boolean | undefined;
}

/** Sends a message about a follow to whichever of the two is remote, in place of any before it. */
export async function tell(change: Change, pair: Pair, activity: OutgoingActivity): Promise<void> {
  const inboxes = [pair.follower, pair.followee]
    .filter((actor) => !isLocal(actor))
    .map(({ inbox }) => inbox);
  withdraw(change, topicOf(pair));
  await send(change, activity, { inboxes, topic: topicOf(pair) });
}

export function answer(
  change: Change,
  pair: Pair,
  type: "Accept" | "Reject",
  uri: string | null,
): Promise<void> {
  const to = [pair.follower.uri];
  return tell(change, pair, writeActivity(type, pair.followee.uri, writeFollow(pair, uri), { to }));
}

async function insertFollow(
  change: Change,
  pair: Pair,
  row: Pick<Follow, "uri" | "state"> & FollowOptions,
): Promise<void> {
  const { follower, followee } = pair;
  const inbox = isLocal(follower) ? null : sharedInboxOf(follower);
  const columns = { ...row, id: newId(), followerId: follower.id, followeeId: followee.id, inbox };
  change.add(sql`INSERT INTO follows ${columnsAndValues(columns)}`);
  await change.emit(row.state === "accepted" ? followStarted : followRequested, pair);
}

/** A local account follows anyone. Again, it only changes the options. Gives the Follow's id. */
export async function follow(
  change: Change,
  follower: Actor,
  followee: Actor,
  options: FollowOptions = {},
): Promise<string> {
  const pair = { follower, followee };
  insist(follower.id !== followee.id, "An account cannot follow itself");
  const [existing, blocked] = await Promise.all([
    findFollow(change.app, pair),
    isBlockedEitherWay(change.app, follower, followee),
  ]);
  if (blocked || followee.hidden) throw new Refusal(403, "This account cannot be followed");
  change.require(isUnchanged(pair, existing));
  if (existing) {
    const { showBoosts = existing.showBoosts, notify = existing.notify } = options;
    change.add(
      sql`UPDATE follows SET ${assignments({ showBoosts, notify })} WHERE ${between(pair)}`,
    );
    return String(existing.uri);
  }
  const uri = newActivityId(follower.uri);
  const state = isLocal(followee) && !followee.locked ? "accepted" : "pending";
  await insertFollow(change, pair, { ...options, uri, state });
  await tell(change, pair, writeOwnFollow(pair, uri));
  return uri;
}

/** A remote actor asks to follow a local account. */
export async function receiveFollow(change: Change, pair: Pair, uri: string | null): Promise<void> {
  const { follower, followee } = pair;
  const [existing, blocked] = await Promise.all([
    findFollow(change.app, pair),
    isBlockedEitherWay(change.app, follower, followee),
  ]);
  if (existing && existing.uri === uri) return;
  requireUnburied(change, follower.id, uri);
  change.require(isUnchanged(pair, existing));

  if (blocked || followee.hidden || (followee.movedTo !== null && !existing)) {
    bury(change, follower.id, uri);
    return answer(change, pair, "Reject", uri);
  }
  if (existing) {
    // Its server has lost our Accept, or the Undo of the earlier Follow is still on its way.
    bury(change, follower.id, existing.uri);
    change.add(sql`UPDATE follows SET uri = ${uri} WHERE ${between(pair)}`);
  } else {
    await insertFollow(change, pair, { uri, state: followee.locked ? "pending" : "accepted" });
  }
  const isPending = existing ? existing.state === "pending" : followee.locked;
  if (!isPending) await answer(change, pair, "Accept", uri);
}

/** The followee, local or remote, says yes. False if no request was waiting. */
export async function acceptFollow(change: Change, pair: Pair): Promise<boolean> {
  const request = await findFollow(change.app, pair);
  if (request?.state !== "pending") return false;
  change.require(isUnchanged(pair, request));
  change.add(sql`UPDATE follows SET state = 'accepted' WHERE ${between(pair)}`);
  await change.emit(followStarted, pair);
  if (isLocal(pair.followee)) await answer(change, pair, "Accept", request.uri);
  return true;
}
