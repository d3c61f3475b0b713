import { isLocal } from "../accounts/actor.ts";
import { actorDeleted } from "../accounts/events.ts";
import { followEnded, followMoved, type Pair } from "../follows/follow.ts";
import { sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { type PostEvent, postStored } from "../posts/events.ts";
import { LIST } from "../timelines/names.ts";
import { isOrAnswers } from "../timelines/replies.ts";
import { addEntries } from "../timelines/write.ts";
import { listsWith } from "./lists.ts";
import { passesRepliesPolicy, removeMembers } from "./members.ts";

function enterPost(change: Change, { post }: PostEvent): void {
  if (post.visibility === "direct") return;
  const entries = sql`
    SELECT ${LIST} || l.id, p.id
    FROM posts p CROSS JOIN list_members m ON m.actor_id = p.author_id CROSS JOIN lists l ON l.id = m.list_id
    WHERE ${isOrAnswers(post)} AND p.visibility <> 'direct' AND ${passesRepliesPolicy()}
      AND (l.account_id = m.actor_id OR EXISTS (
        SELECT 1 FROM follows WHERE follower_id = l.account_id AND followee_id = m.actor_id
          AND state = 'accepted' AND (show_boosts OR p.boost_of_id IS NULL)))`;
  addEntries(change, entries);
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
