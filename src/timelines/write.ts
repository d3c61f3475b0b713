import { type Actor, isLocal } from "../accounts/actor.ts";
import type { Pair } from "../follows/follow.ts";
import { follows } from "../follows/relationships.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import type { PostEvent } from "../posts/events.ts";
import type { Post } from "../posts/post.ts";
import { HOME, homeTimeline, localPartOf, TAG, tagTimeline } from "./names.ts";
import { concerns, isOrAnswers } from "./replies.ts";

const POSTS_ON_FOLLOW = 20;

/** `entries` selects two columns: a timeline's name, and the id of a post that it is to show. */
export function addEntries(change: Change, entries: Sql): void {
  change.add(sql`INSERT OR IGNORE INTO timeline_entries (timeline, post_id) ${entries}`);
}

function entriesIn(timelines: string[], post: Post): Sql {
  return sql`SELECT value, ${post.id} FROM json_each(${timelines})`;
}

function tagTimelines(post: Post): string[] {
  const tags = post.visibility === "public" ? post.hashtags.map(tagTimeline) : [];
  return post.local ? [...tags, ...tags.map(localPartOf)] : tags;
}

function homeEntries(post: Post): Sql {
  if (post.visibility === "direct") {
    const addressed = each([...post.recipients, ...post.blindRecipients]);
    return sql`SELECT ${HOME} || id, ${post.id} FROM actors WHERE uri IN ${addressed} AND +host IS NULL`;
  }
  return sql`
    SELECT ${HOME} || f.follower_id, p.id FROM posts p CROSS JOIN follows f INDEXED BY follows_by_inbox
    WHERE ${isOrAnswers(post)} AND p.visibility <> 'direct'
      AND f.followee_id = p.author_id AND f.state = 'accepted' AND f.inbox IS NULL
      AND (f.show_boosts OR p.boost_of_id IS NULL) AND ${belongsAtHome(sql`f.follower_id`)}`;
}

/** For a post `p` by someone whom `reader` follows. */
function belongsAtHome(reader: Sql | string): Sql {
  return sql`${concerns(reader, (id) => follows(reader, id))}
    AND NOT EXISTS (SELECT 1 FROM list_members m CROSS JOIN lists l ON l.id = m.list_id
      WHERE m.actor_id = p.author_id AND l.account_id = ${reader} AND l.exclusive)`;
}

export function enterPost(change: Change, { post, author }: PostEvent): void {
  const named = [...tagTimelines(post), ...(isLocal(author) ? [homeTimeline(author.id)] : [])];
  addEntries(change, sql`${homeEntries(post)} UNION ALL ${entriesIn(named, post)}`);
}

export function retagPost(change: Change, { post }: PostEvent): void {
  const tags = tagTimelines(post);
  change.add(sql`
    DELETE FROM timeline_entries INDEXED BY timeline_entries_by_post
    WHERE post_id = ${post.id} AND timeline NOT IN ${each(tags)}
      AND (timeline GLOB ${`${TAG}*`} OR timeline GLOB ${`${localPartOf(TAG)}*`})`);
  addEntries(change, entriesIn(tags, post));
}

/** So that a timeline is not empty of someone just added to it. `condition` is on the post `p`. */
export function addRecentPosts(
  change: Change,
  timeline: string,
  author: Pick<Actor, "id">,
  condition: Sql,
): void {
  addEntries(
    change,
    sql`SELECT ${timeline}, p.id FROM (
      SELECT id, author_id, in_reply_to, recipients FROM posts
      WHERE author_id = ${author.id} AND visibility <> 'direct' AND boost_of_id IS NULL
      ORDER BY id DESC LIMIT ${POSTS_ON_FOLLOW}) p WHERE ${condition}`,
  );
}

export function removePostsOf(change: Change, timeline: string, author: Pick<Actor, "id">): void {
  change.add(sql`
    DELETE FROM timeline_entries WHERE timeline = ${timeline}
      AND post_id IN (SELECT id FROM posts WHERE author_id = ${author.id} AND visibility <> 'direct')`);
}

export function fillHome(change: Change, { follower, followee }: Pair): void {
  if (isLocal(follower))
    addRecentPosts(change, homeTimeline(follower.id), followee, belongsAtHome(follower.id));
}

export function clearHome(change: Change, { follower, followee }: Pair): void {
  if (isLocal(follower)) removePostsOf(change, homeTimeline(follower.id), followee);
}
