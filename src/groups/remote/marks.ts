// Tombstones under a remote group, by post, since the group's activities about one post share no id.

import type { Actor } from "../../accounts/actor.ts";
import { bury, requireUnburied } from "../../activitypub/tombstones.ts";
import { sql } from "../../platform/db/sql.ts";
import type { Change } from "../../platform/work/change.ts";

/** The id of the boost that stands for an announced Create. */
export function standInUri(group: Actor, postUri: string): string {
  return `${group.uri}#announces/${postUri}`;
}

function removalOf(postUri: string): string {
  return `removed ${postUri}`;
}

export function markRemoved(change: Change, group: Actor, postUri: string): void {
  bury(change, group.id, removalOf(postUri));
}

export function requireUnremoved(change: Change, group: Actor, postUri: string): void {
  requireUnburied(change, group.id, removalOf(postUri));
}

export function markRestored(change: Change, group: Actor, postUri: string): void {
  change.add(sql`
    DELETE FROM tombstones
    WHERE uri IN (${removalOf(postUri)}, ${standInUri(group, postUri)}) AND actor_id = ${group.id}`);
}
