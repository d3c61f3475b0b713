import { type Actor, findActor, isLocal, selectActors } from "../accounts/actor.ts";
import { endFollow } from "../follows/end.ts";
import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { type Change, perform, type Task } from "../platform/work/change.ts";

/** In each direction. Each makes an activity, and takes the actor's posts out of a home. */
const FOLLOWS_AT_A_TIME = 10;

/** Its server is told, or it would go on showing it the posts that others there are sent. */
async function endFollowsOf(change: Change, actor: Actor): Promise<void> {
  const some = (other: Sql, own: Sql): Promise<Actor[]> =>
    selectActors(
      change.app,
      sql`id IN (SELECT ${other} FROM follows WHERE ${own} = ${actor.id} LIMIT ${FOLLOWS_AT_A_TIME})`,
    );
  const [followed, followers] = await Promise.all([
    some(sql`followee_id`, sql`follower_id`),
    some(sql`follower_id`, sql`followee_id`),
  ]);
  await Promise.all([
    ...followed.map((followee) => endFollow(change, { follower: actor, followee })),
    ...followers.map((follower) => endFollow(change, { follower, followee: actor })),
  ]);
  if (Math.max(followed.length, followers.length) === FOLLOWS_AT_A_TIME) {
    change.enqueue(endSuspendedFollows, { id: actor.id });
    return;
  }
  change.require(sql`NOT EXISTS (
    SELECT 1 FROM follows WHERE follower_id = ${actor.id} OR followee_id = ${actor.id})`);
}

export const endSuspendedFollows: Task<{ id: string }> = {
  kind: "end-suspended-follows",
  async run(change, { id }) {
    const actor = await findActor(change.app, id);
    if (actor?.suspended) await endFollowsOf(change, actor);
  },
};

/** As a domain block, for one remote account. Again, it changes nothing. */
export async function suspendActor(app: App, actor: Actor): Promise<Actor> {
  insist(!isLocal(actor), `${actor.username} is an account of this server; edit it to suspend it`);
  if (actor.suspended) return actor;
  await perform(app, async (change) => {
    change.add(
      sql`UPDATE actors SET suspended = 1 WHERE id = ${actor.id}`,
      sql`DELETE FROM relay_subscriptions WHERE actor_id = ${actor.id}`,
    );
    if (actor.inbox !== actor.sharedInbox) {
      change.add(sql`
        DELETE FROM deliveries WHERE host = ${new URL(actor.inbox).host} AND inbox = ${actor.inbox}`);
    }
    await endFollowsOf(change, actor);
  });
  return { ...actor, suspended: true, hidden: true };
}

/** Shows its posts again. Follows do not come back. */
export async function liftSuspension(app: App, id: string): Promise<void> {
  const actor = await findActor(app, id);
  found(actor?.suspended && !isLocal(actor) ? actor : null, "Suspension");
  await app.db.write(sql`UPDATE actors SET suspended = 0 WHERE id = ${id}`);
}

/** The remote accounts that are suspended here. */
export function listSuspensions(app: App, page: PageRequest): Promise<Actor[]> {
  return selectActors(app, sql`suspended AND host IS NOT NULL ${pageClause("id", page)}`);
}
