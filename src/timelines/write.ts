import { type Actor, isLocal } from "../accounts/actor.ts";
import type { Pair } from "../follows/follow.ts";
import { each, empty, type Sql, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import type { PostEvent } from "../posts/events.ts";
import type { Post } from "../posts/post.ts";
import { HOME, homeTimeline, localPartOf, tagTimeline } from "./names.ts";
import { type PostFilter, passing } from "./read.ts";

const POSTS_ON_FOLLOW = 20;

/** `names` selects one column: the timelines that are to show `post`. */
export function addToTimelines(change: Change, post: Post, names: Sql): void {
  change.add(sql`
    WITH names (name) AS (${names})
    INSERT OR IGNORE INTO timeline_entries (timeline, post_id) SELECT name, ${post.id} FROM names`);
}

function tagTimelines(post: Post): string[] {
  const tags = post.visibility === "public" ? post.hashtags.map(tagTimeline) : [];
  return post.local ? [...tags, ...tags.map(localPartOf)] : tags;
}

function homeReaders({ post, author }: PostEvent): Sql {
  if (post.visibility === "direct") {
    const addressed = each([...post.recipients, ...post.blindRecipients]);
    return sql`SELECT ${HOME} || id FROM actors WHERE uri IN ${addressed} AND +host IS NULL`;
  }
  return sql`
    SELECT ${HOME} || follower_id FROM follows INDEXED BY follows_by_inbox
    WHERE followee_id = ${author.id} AND state = 'accepted' AND inbox IS NULL
      ${post.boostOfId === null ? empty : sql`AND show_boosts`}
      AND NOT EXISTS (SELECT 1 FROM list_members m CROSS JOIN lists l ON l.id = m.list_id
        WHERE m.actor_id = followee_id AND l.account_id = follower_id AND l.exclusive)`;
}

export function enterPost(change: Change, event: PostEvent): void {
  const { post, author } = event;
  const named = [...tagTimelines(post), ...(isLocal(author) ? [homeTimeline(author.id)] : [])];
  addToTimelines(
    change,
    post,
    sql`${homeReaders(event)} UNION ALL SELECT value FROM json_each(${named})`,
  );
}

export function retagPost(change: Change, { post, before }: PostEvent & { before: Post }): void {
  const tags = tagTimelines(post);
  const dropped = tagTimelines(before).filter((tag) => !tags.includes(tag));
  change.add(
    sql`DELETE FROM timeline_entries WHERE timeline IN ${each(dropped)} AND post_id = ${post.id}`,
  );
  addToTimelines(change, post, sql`SELECT value FROM json_each(${tags})`);
}

/** So that a timeline is not empty of someone who has just been added to it. */
export function addRecentPosts(
  change: Change,
  timeline: string,
  author: Pick<Actor, "id">,
  filter: PostFilter = {},
): void {
  change.add(sql`
    INSERT OR IGNORE INTO timeline_entries (timeline, post_id)
    SELECT ${timeline}, id FROM posts p
    WHERE author_id = ${author.id} AND visibility <> 'direct' AND boost_of_id IS NULL ${passing(filter)}
    ORDER BY id DESC LIMIT ${POSTS_ON_FOLLOW}`);
}

export function removePostsOf(change: Change, timeline: string, author: Pick<Actor, "id">): void {
  change.add(sql`
    DELETE FROM timeline_entries WHERE timeline = ${timeline}
      AND post_id IN (SELECT id FROM posts WHERE author_id = ${author.id} AND visibility <> 'direct')`);
}

export function fillHome(change: Change, { follower, followee }: Pair): void {
  if (isLocal(follower)) addRecentPosts(change, homeTimeline(follower.id), followee);
}

export function clearHome(change: Change, { follower, followee }: Pair): void {
  if (isLocal(follower)) removePostsOf(change, homeTimeline(follower.id), followee);
}
