import { type Actor, isLocal } from "../accounts/actor.ts";
import { bury, requireUnburied } from "../activitypub/tombstones.ts";
import { type OutgoingActivity, writeActivity, writeUndo } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import type { Change } from "../platform/work/change.ts";
import { dropFollow, endFollow } from "./end.ts";
import { blocks } from "./relationships.ts";

function findBlock(app: App, actor: Actor, target: Actor): Promise<{ uri: string | null } | null> {
  return app.db.first(
    sql`SELECT uri FROM blocks WHERE actor_id = ${actor.id} AND target_id = ${target.id}`,
  );
}

async function storeBlock(
  change: Change,
  actor: Actor,
  target: Actor,
  uri: string | null,
): Promise<void> {
  change.add(sql`
    INSERT OR REPLACE INTO blocks (actor_id, target_id, id, uri)
    VALUES (${actor.id}, ${target.id}, ${newId()}, ${uri})`);
  // A server that blocks has ended both follows on its side already.
  const end = isLocal(actor) ? endFollow : dropFollow;
  await end(change, { follower: actor, followee: target });
  await end(change, { follower: target, followee: actor });
}

function writeBlock(
  actor: Actor,
  target: Actor,
  members: { id?: string | null },
): OutgoingActivity {
  return writeActivity("Block", actor.uri, target.uri, { ...members, to: [target.uri] });
}

function tell(
  change: Change,
  actor: Actor,
  target: Actor,
  activity: OutgoingActivity,
): Promise<void> {
  const topic = `block ${actor.id} ${target.id}`;
  withdraw(change, topic);
  return send(change, activity, { inboxes: [target.inbox], topic });
}

/** Ends the follows between the two as well. Gives the Block's id. */
export async function block(change: Change, actor: Actor, target: Actor): Promise<string> {
  insist(actor.id !== target.id, "An account cannot block itself");
  const existing = await findBlock(change.app, actor, target);
  if (existing) return String(existing.uri);
  const activity = writeBlock(actor, target, {});
  change.require(sql`NOT ${blocks(actor.id, target.id)}`);
  await storeBlock(change, actor, target, activity.id);
  await tell(change, actor, target, activity);
  return activity.id;
}

export async function unblock(change: Change, actor: Actor, target: Actor): Promise<void> {
  const existing = await findBlock(change.app, actor, target);
  if (!existing) return;
  change.require(blocks(actor.id, target.id));
  change.add(sql`DELETE FROM blocks WHERE actor_id = ${actor.id} AND target_id = ${target.id}`);
  await tell(change, actor, target, writeUndo(writeBlock(actor, target, { id: existing.uri })));
}

export async function receiveBlock(
  change: Change,
  actor: Actor,
  target: Actor,
  uri: string | null,
): Promise<void> {
  const existing = await findBlock(change.app, actor, target);
  if (existing && existing.uri === uri) return;
  requireUnburied(change, actor.id, uri);
  if (existing) bury(change, actor.id, existing.uri);
  await storeBlock(change, actor, target, uri);
}

export function receiveUndoBlock(
  change: Change,
  actor: Actor,
  uri: string | null,
  targetUri: string | null,
): void {
  change.add(sql`
    DELETE FROM blocks WHERE actor_id = ${actor.id}
      AND (uri = ${uri} OR target_id = (SELECT id FROM actors WHERE uri = ${targetUri}))`);
}
