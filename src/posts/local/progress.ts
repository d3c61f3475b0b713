// How far the newest local posts have got.

import { findTopicBacklogs, type TopicBacklog } from "../../delivery/overview.ts";
import type { App } from "../../platform/app.ts";
import { type PageRequest, pageClause } from "../../platform/db/paging.ts";
import { sql } from "../../platform/db/sql.ts";
import { idFloor } from "../../platform/ids.ts";
import { isLocalUri } from "../../platform/origin.ts";
import { DAY } from "../../platform/time.ts";
import { type Post, toPost } from "../post.ts";

/** No longer than failures are kept, or an old post that failed would pass for delivered. */
export const PROGRESS_DAYS = 30;

export interface PostProgress {
  post: Post;
  username: string;
  /** Whether it names anybody on another server, or was for a follower there who still is one. */
  hasRemoteAudience: boolean;
  /** Of the post and its latest edit together. Null when nothing is waiting or has failed. */
  backlog: TopicBacklog | null;
}

/** The topics under which a post and its edits are sent. */
export function topicsOf({ uri }: Pick<Post, "uri">): string[] {
  return [uri, `${uri} update`];
}

function sum(a: TopicBacklog, b: TopicBacklog): TopicBacklog {
  return {
    waiting: a.waiting + b.waiting,
    retrying: a.retrying + b.retrying,
    failed: a.failed + b.failed,
    samples: [...a.samples, ...b.samples],
  };
}

/** Newest first, without boosts. */
export async function listPostProgress(app: App, page: PageRequest): Promise<PostProgress[]> {
  const sinceId = idFloor(Date.now() - PROGRESS_DAYS * DAY);
  const rows = await app.db.all(sql`
    SELECT p.*, (SELECT username FROM actors WHERE id = p.author_id) AS username,
      p.visibility <> 'direct' AND EXISTS (
        SELECT 1 FROM follows WHERE followee_id = p.author_id AND state IN ('accepted', 'dormant')
          AND id < p.id AND inbox IS NOT NULL) AS is_followed
    FROM posts p WHERE p.id IN (
      SELECT own.id FROM accounts CROSS JOIN posts own ON own.author_id = accounts.id
      WHERE own.boost_of_id IS NULL ${pageClause("own.id", { ...page, sinceId })})
    ORDER BY p.id DESC`);
  const posts = rows.map(({ username, isFollowed, ...row }) => {
    const post = toPost(row);
    const named = [...post.recipients, ...post.blindRecipients];
    const hasRemoteAudience = Boolean(isFollowed) || named.some((uri) => !isLocalUri(app, uri));
    return { post, username: String(username), hasRemoteAudience };
  });
  const backlogs = await findTopicBacklogs(
    app,
    posts.flatMap(({ post }) => topicsOf(post)),
  );
  return posts.map((entry) => {
    const parts = topicsOf(entry.post).flatMap((topic) => backlogs.get(topic) ?? []);
    return { ...entry, backlog: parts.length > 0 ? parts.reduce(sum) : null };
  });
}
