import { isLocal } from "../accounts/actor.ts";
import { sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import type { StoredPost } from "../posts/events.ts";
import { requireUnremoved } from "./remote/marks.ts";

/** A group's boost, local or remote, is what puts a post in that group. */
export function placeInGroup(change: Change, { post, author: group, original }: StoredPost): void {
  if (group.type !== "Group" || !original) return;
  if (!isLocal(group)) requireUnremoved(change, group, original.uri);
  // Whoever has the post itself, as its author or their follower, is not shown it twice.
  change.add(sql`
    DELETE FROM timeline_entries WHERE post_id = ${post.id}
      AND timeline IN (SELECT timeline FROM timeline_entries WHERE post_id = ${original.id})`);
  // A microblog only mentions the group. Replies from here must reach it all the same. But anyone
  // can boost as a group, so one that the post does not name counts only if it is followed.
  const isTrusted = isLocal(group) || original.recipients.includes(group.uri);
  change.add(sql`
    UPDATE posts SET group_uri = ${group.uri} WHERE id = ${original.id} AND NOT local
      AND (${isTrusted} OR EXISTS (SELECT 1 FROM follows WHERE followee_id = ${group.id}))
      AND NOT EXISTS (SELECT 1 FROM actors WHERE uri = posts.group_uri AND type = 'Group')`);
}
