import { isLocal } from "../accounts/actor.ts";
import { bury } from "../activitypub/tombstones.ts";
import { writeUndo } from "../activitypub/write.ts";
import { withdraw } from "../delivery/send.ts";
import { sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import {
  between,
  type Follow,
  findFollow,
  followEnded,
  isUnchanged,
  type Pair,
  topicOf,
  writeOwnFollow,
} from "./follow.ts";
import { answer, tell } from "./start.ts";

/** Ends a follow or a request without telling anyone. Gives what it was, or null if there was none. */
export async function dropFollow(change: Change, pair: Pair): Promise<Follow | null> {
  const follow = await findFollow(change.app, pair);
  if (!follow) return null;
  change.require(isUnchanged(pair, follow));
  change.add(sql`DELETE FROM follows WHERE ${between(pair)}`);
  bury(change, pair.follower.id, follow.uri);
  withdraw(change, topicOf(pair));
  await change.emit(followEnded, { ...pair, follow });
  return follow;
}

/**
 * Our side ends a follow or a request: with an Undo if the follower is ours, else with a Reject.
 * False if there was none.
 */
export async function endFollow(change: Change, pair: Pair): Promise<boolean> {
  const follow = await dropFollow(change, pair);
  if (!follow) return false;
  if (isLocal(pair.follower))
    await tell(change, pair, writeUndo(writeOwnFollow(pair, String(follow.uri))));
  else await answer(change, pair, "Reject", follow.uri);
  return true;
}
