import { isLocal } from "../accounts/actor.ts";
import { buryFor } from "../activitypub/tombstones.ts";
import { writeUndo } from "../activitypub/write.ts";
import { withdraw } from "../delivery/send.ts";
import { sql } from "../platform/db/sql.ts";
import { HOUR } from "../platform/time.ts";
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

/**
 * Older Misskey gives each Follow between two actors the same id. This Follow has
 * arrived already, so a copy of it can only come soon; one that comes later is a new request.
 */
const ID_RESTS = HOUR;

/** Ends a follow or a request without telling anyone. Gives what it was, or null if there was none. */
export async function dropFollow(change: Change, pair: Pair): Promise<Follow | null> {
  const follow = await findFollow(change.app, pair);
  if (!follow) return null;
  change.require(isUnchanged(pair, follow));
  change.add(sql`DELETE FROM follows WHERE ${between(pair)}`);
  buryFor(change, pair.follower.id, follow.uri, ID_RESTS);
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
