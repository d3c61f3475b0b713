import { type Actor, isLocal, pathOf } from "../accounts/actor.ts";
import { purgePage } from "../accounts/purge.ts";
import { isFanningOut } from "../delivery/fan-out.ts";
import { sql } from "../platform/db/sql.ts";
import { MINUTE } from "../platform/time.ts";
import type { Change, Task } from "../platform/work/change.ts";

/** A deleted account's remote followers are its Delete's audience, so they go only after it. */
export const forgetFollowers: Task<{ id: string; path: string }> = {
  kind: "forget-followers",
  async run(change, account) {
    const where = sql`followee_id = ${account.id}`;
    if (await isFanningOut(change.app, account.path))
      change.enqueue(forgetFollowers, account, { delay: MINUTE });
    else if (await purgePage(change, { table: "follows", key: "follower_id, followee_id", where }))
      change.enqueue(forgetFollowers, account);
  },
};

export function forgetActor(change: Change, actor: Actor): void {
  change.add(
    sql`DELETE FROM follows WHERE follower_id = ${actor.id}`,
    sql`DELETE FROM follows WHERE followee_id = ${actor.id} AND inbox IS NULL`,
    sql`DELETE FROM blocks WHERE actor_id = ${actor.id}`,
    sql`DELETE FROM mutes WHERE actor_id = ${actor.id}`,
  );
  if (isLocal(actor))
    change.enqueue(forgetFollowers, { id: actor.id, path: pathOf(actor) }, { delay: MINUTE });
}
