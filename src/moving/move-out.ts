import type { Actor } from "../accounts/actor.ts";
import { accountAt, refusingUnfetchable } from "../accounts/address.ts";
import { editAccount } from "../accounts/update.ts";
import { writeActivity } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import { fetchMoveTarget, moveFollowers } from "../follows/move.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import { type Change, perform } from "../platform/work/change.ts";

function topicOf(account: Actor): string {
  return `${account.uri} move`;
}

/** Voids a Move that is still on its way. */
function redirect(change: Change, account: Actor, movedTo: string | null): Promise<Actor> {
  change.require(sql`(SELECT deleted_at FROM actors WHERE id = ${account.id}) IS NULL`);
  withdraw(change, topicOf(account));
  return editAccount(change, account, { movedTo });
}

/**
 * Sends the account's followers, here and elsewhere, to the account at `address`, which must name
 * it as an alias. Again, it sends the Move again, to the followers that are left.
 */
export async function moveOut(app: App, account: Actor, address: string): Promise<Actor> {
  const { uri } = await accountAt(app, address);
  insist(uri !== account.uri, "An account cannot move to itself");
  insist(!account.suspended, "A suspended account cannot move");
  const target = await refusingUnfetchable(address, fetchMoveTarget(app, uri));
  insist(target && !target.hidden, `${address} is suspended, blocked or deleted`);
  insist(target.movedTo === null, `${address} has itself moved, to ${target.movedTo}`);
  insist(
    target.aliases.includes(account.uri),
    `${address} does not name ${account.uri} as an alias. Add the alias there first`,
  );
  return perform(app, async (change) => {
    const moved = await redirect(change, account, target.uri);
    const members = { target: target.uri, to: [account.followers] };
    await send(change, writeActivity("Move", account.uri, account.uri, members), {
      followersOf: account.id,
      topic: topicOf(account),
    });
    change.enqueue(moveFollowers, { from: account.id, to: target.id });
    return moved;
  });
}

/** The account takes followers again. Those who have moved do not come back by themselves. */
export function cancelMove(app: App, account: Actor): Promise<Actor> {
  return perform(app, (change) => redirect(change, account, null));
}
