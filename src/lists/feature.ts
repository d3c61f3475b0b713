import { isLocal } from "../accounts/actor.ts";
import { actorDeleted } from "../accounts/events.ts";
import { followEnded, followMoved, type Pair } from "../follows/follow.ts";
import { follows } from "../follows/relationships.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { postStored, type StoredPost } from "../posts/events.ts";
import { LIST } from "../timelines/names.ts";
import { addToTimelines } from "../timelines/write.ts";
import { listsWith } from "./lists.ts";
import { removeMembers } from "./members.ts";

/** Whether the list `l` shows the post, as far as it is a reply. */
function passesRepliesPolicy({ post, parent }: StoredPost): Sql {
  if (post.inReplyTo === null || parent?.authorId === post.authorId) return sql`TRUE`;
  if (!parent) return sql`FALSE`;
  return sql`(l.account_id = ${parent.authorId}
    OR l.replies_policy = 'followed' AND ${follows(sql`l.account_id`, parent.authorId)}
    OR l.replies_policy = 'list' AND EXISTS (
      SELECT 1 FROM list_members WHERE list_id = l.id AND actor_id = ${parent.authorId}))`;
}

function enterPost(change: Change, stored: StoredPost): void {
  const { post } = stored;
  if (post.visibility === "direct") return;
  const showing = sql`
    SELECT ${LIST} || l.id FROM list_members m CROSS JOIN lists l ON l.id = m.list_id
    WHERE m.actor_id = ${post.authorId} AND ${passesRepliesPolicy(stored)}
      AND (l.account_id = m.actor_id OR EXISTS (
        SELECT 1 FROM follows WHERE follower_id = l.account_id AND followee_id = m.actor_id
          AND state = 'accepted' AND (show_boosts OR ${post.boostOfId === null})))`;
  addToTimelines(change, post, showing);
}

async function dropFollowee(change: Change, { follower, followee }: Pair): Promise<void> {
  if (!isLocal(follower)) return;
  for (const list of await listsWith(change.app, follower, followee.id)) {
    removeMembers(change, list, [followee.id]);
  }
}

export const lists: Feature = {
  listeners: [
    on(postStored, enterPost),
    on(followMoved, (change, { follower, followee, successor }) =>
      change.add(sql`
        INSERT OR IGNORE INTO list_members (list_id, actor_id)
        SELECT l.id, ${successor.id} FROM list_members m CROSS JOIN lists l ON l.id = m.list_id
        WHERE m.actor_id = ${followee.id} AND l.account_id = ${follower.id}`),
    ),
    on(followEnded, dropFollowee),
    on(actorDeleted, (change, { id }) =>
      change.add(
        sql`DELETE FROM list_members WHERE actor_id = ${id}`,
        sql`DELETE FROM timeline_entries
          WHERE timeline IN (SELECT ${LIST} || id FROM lists WHERE account_id = ${id})`,
        sql`DELETE FROM lists WHERE account_id = ${id}`,
      ),
    ),
  ],
};
