// The three things that can happen to a row of `posts`, whoever wrote the post.

import { isOpen } from "../activitypub/addressing.ts";
import { bury, requireUnburied } from "../activitypub/tombstones.ts";
import type { Visibility } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { assignments, columnsAndValues, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import { type PostEvent, postEdited, postRemoved, postStored, type StoredPost } from "./events.ts";
import { contentOf, type Post, type PostContent, postExists } from "./post.ts";

export function requireUnstored(change: Change, uri: string | null): void {
  change.require(sql`NOT EXISTS (SELECT 1 FROM posts WHERE uri = ${uri})`);
}

export async function insertPost(change: Change, stored: StoredPost): Promise<void> {
  const { post } = stored;
  requireUnstored(change, post.uri);
  if (!post.local) requireUnburied(change, post.authorId, post.uri);
  change.add(sql`INSERT INTO posts ${columnsAndValues(post)}`);
  await change.emit(postStored, stored);
}

export function hasSameOptions(one: Post["poll"], other: Post["poll"]): boolean {
  const key = (poll: Post["poll"]): string =>
    JSON.stringify([poll?.multiple, poll?.options.map(({ title }) => title)]);
  return key(one) === key(other);
}

/** Of a poll, only the options count. */
export function saysTheSame(one: PostContent, other: PostContent): boolean {
  const key = (content: PostContent): string =>
    JSON.stringify({ ...contentOf(content), poll: null });
  return hasSameOptions(one.poll, other.poll) && key(one) === key(other);
}

/** For an open post that is being closed. The triggers count only rows that come and go. */
function uncount(change: Change, { id, authorId, inReplyTo }: Post): void {
  const isCounted = sql`(SELECT visibility FROM posts WHERE id = ${id}) IN ('public', 'unlisted')`;
  change.add(
    sql`UPDATE actors SET posts_count = posts_count - 1 WHERE id = ${authorId} AND ${isCounted}`,
    sql`UPDATE posts SET replies_count = replies_count - 1 WHERE uri = ${inReplyTo} AND ${isCounted}`,
  );
}

interface Edit extends PostContent, Pick<Post, "type" | "recipients"> {
  editedAt: number;
  /** Only ever a narrower one. */
  visibility?: Visibility;
  blindRecipients?: string[];
}

/** Keeps what the post said before as a revision. */
export async function revisePost(
  change: Change,
  { post: before, author }: PostEvent,
  edit: Edit,
): Promise<Post> {
  const { id } = before;
  const { poll, ...rest } = edit;
  const keepsVotes = hasSameOptions(before.poll, poll);
  // A remote edit is whole in itself, so the latest need not lose a race to each one before it.
  const mayFollow = before.local
    ? sql`edited_at IS ${before.editedAt}`
    : sql`coalesce(edited_at, 0) < ${edit.editedAt}`;
  change.require(sql`EXISTS (SELECT 1 FROM posts WHERE id = ${id} AND ${mayFollow})`);
  if (edit.visibility) uncount(change, before);
  change.add(
    sql`INSERT OR IGNORE INTO post_revisions (post_id, written_at, content)
      VALUES (${id}, ${before.editedAt ?? before.createdAt}, ${contentOf(before)})`,
    // A local poll's counts may have risen since they were read.
    sql`UPDATE posts SET ${assignments(before.local && keepsVotes ? rest : edit)} WHERE id = ${id}`,
  );
  if (!keepsVotes) change.add(sql`DELETE FROM votes WHERE post_id = ${id}`);
  const post = { ...before, ...edit };
  await change.emit(postEdited, { post, author, before });
  return post;
}

export interface Revision extends PostContent {
  writtenAt: number;
}

/** Oldest first, ending with what the post says now. */
export async function revisionsOf(app: App, post: Post): Promise<Revision[]> {
  const rows = await app.db.all<{ writtenAt: number; content: string }>(
    sql`SELECT written_at, content FROM post_revisions WHERE post_id = ${post.id} ORDER BY written_at`,
  );
  return [
    ...rows.map(({ writtenAt, content }) => ({
      ...(JSON.parse(content) as PostContent),
      writtenAt,
    })),
    { ...contentOf(post), writtenAt: post.editedAt ?? post.createdAt },
  ];
}

/** Its boosts, likes, timeline entries and notifications go with it. */
export async function removePost(change: Change, { post, author }: PostEvent): Promise<void> {
  change.require(postExists(post.id));
  await change.emit(postRemoved, { post, author });
  change.add(
    sql`DELETE FROM posts WHERE id = ${post.id}`,
    sql`DELETE FROM pins WHERE actor_id = ${author.id} AND post_uri = ${post.uri}`,
  );
  // A 410 would tell anyone that a private post had been there.
  bury(change, author.id, post.uri, post.local && isOpen(post.visibility) ? post.type : null);
}
