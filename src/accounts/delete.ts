import { PUBLIC } from "../activitypub/types.ts";
import { writeActivity } from "../activitypub/write.ts";
import { send, withdrawAllOf } from "../delivery/send.ts";
import { discardMediaOf } from "../media/use.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { type Change, commit } from "../platform/work/change.ts";
import { type Actor, pathOf } from "./actor.ts";
import { actorDeleted } from "./events.ts";

/** The row stays, emptied, so that the name is not given out again and the id stays gone. */
export async function markDeleted(change: Change, actor: Actor): Promise<void> {
  if (actor.deletedAt !== null) return;
  change.require(sql`(SELECT deleted_at FROM actors WHERE id = ${actor.id}) IS NULL`);
  change.add(sql`
    UPDATE actors SET deleted_at = ${Date.now()}, name = '', summary = '', avatar = NULL,
      header = NULL, fields = '[]', emojis = '[]', aliases = '[]' WHERE id = ${actor.id}`);
  await change.emit(actorDeleted, actor);
}

/** Tells the servers of its followers and of those it follows. Its keys stay, to sign that. */
export async function deleteAccount(app: App, actor: Actor): Promise<void> {
  const followed = await app.db.all<{ inbox: string }>(sql`
    SELECT DISTINCT coalesce(a.shared_inbox, a.inbox) AS inbox
    FROM follows f JOIN actors a ON a.id = f.followee_id WHERE f.follower_id = ${actor.id}`);
  await commit(app, async (change) => {
    withdrawAllOf(change, pathOf(actor));
    await markDeleted(change, actor);
    change.add(
      sql`DELETE FROM tokens WHERE account_id = ${actor.id}`,
      sql`UPDATE accounts SET note = '', fields = '[]', password_hash = NULL WHERE id = ${actor.id}`,
    );
    discardMediaOf(change, actor.id);
    await send(change, writeActivity("Delete", actor.uri, actor.uri, { to: [PUBLIC] }), {
      followersOf: actor.id,
      inboxes: followed.map(({ inbox }) => inbox),
    });
  });
}
