// An account's inbox is not stored. It is its home timeline and its notifications, read together.

import type { Actor } from "../accounts/actor.ts";
import { present } from "../activitypub/write.ts";
import type { App } from "../platform/app.ts";
import { type Listed, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import { distinct } from "../platform/lists.ts";
import { isoTime } from "../platform/time.ts";
import { writeAudience, writeOrigin, writePost } from "../posts/document.ts";
import { selectPosts } from "../posts/post.ts";
import { type PostView, viewPosts } from "../posts/view.ts";
import { wantedBy } from "../posts/visibility.ts";
import { homeTimeline } from "../timelines/names.ts";

/** A post or a boost, or else a Follow or a Like. */
type Entry = { cursor: string } & (
  | { postId: string }
  | { postId: null; type: string; uri: string | null; actor: string; object: string }
);

async function listEntries(app: App, account: Actor, page: PageRequest): Promise<Entry[]> {
  const home = homeTimeline(account.id);
  const isWanted = sql`p.author_id <> ${account.id} AND ${wantedBy(account)}`;
  const notified = sql`notifications n CROSS JOIN actors a ON a.id = n.actor_id`;
  const isOwn = sql`n.account_id = ${account.id} AND NOT a.hidden`;
  const lists = await Promise.all([
    app.db.all<Entry>(sql`
      SELECT p.id AS cursor, p.id AS post_id FROM timeline_entries e CROSS JOIN posts p ON p.id = e.post_id
      WHERE e.timeline = ${home} AND ${isWanted} ${pageClause("e.post_id", page)}`),
    app.db.all<Entry>(sql`
      SELECT n.id AS cursor, p.id AS post_id FROM ${notified} CROSS JOIN posts p ON p.id = CASE n.type
        WHEN 'mention' THEN n.post_id
        WHEN 'reblog' THEN (SELECT id FROM posts WHERE boost_of_id = n.post_id AND author_id = a.id) END
      WHERE ${isOwn} AND ${isWanted}
        AND NOT EXISTS (SELECT 1 FROM timeline_entries WHERE timeline = ${home} AND post_id = p.id)
      ${pageClause("n.id", page)}`),
    app.db.all<Entry>(sql`
      SELECT n.id AS cursor, NULL AS post_id, a.uri AS actor,
        iif(n.type = 'favourite', 'Like', 'Follow') AS type,
        iif(n.type = 'favourite',
          (SELECT uri FROM likes WHERE post_id = n.post_id AND actor_id = a.id),
          (SELECT uri FROM follows WHERE follower_id = a.id AND followee_id = n.account_id)) AS uri,
        coalesce((SELECT uri FROM posts WHERE id = n.post_id), ${account.uri}) AS object
      FROM ${notified} WHERE ${isOwn} AND n.type IN ('favourite', 'follow', 'follow_request')
      ${pageClause("n.id", page)}`),
  ]);
  return lists
    .flat()
    .sort((a, b) => (a.cursor < b.cursor ? 1 : -1))
    .slice(0, page.limit);
}

function writeReceived(app: App, view: PostView): JsonObject {
  const { post, author } = view;
  if (post.local || view.original) return writeOrigin(app, view);
  const event = post.event && {
    startTime: isoTime(post.event.startsAt),
    endTime: isoTime(post.event.endsAt),
    location: post.event.place && { type: "Place", name: post.event.place },
  };
  // The id of another server's Create is not kept.
  return {
    type: "Create",
    actor: author.uri,
    published: isoTime(post.createdAt),
    ...writeAudience(post, author),
    object: present({ ...writePost(app, view), ...event }),
  };
}

/** What others have sent to the account and still stands, newest first. */
export async function readInbox(
  app: App,
  account: Actor,
  page: PageRequest,
): Promise<Listed<JsonObject>[]> {
  const entries = await listEntries(app, account, page);
  const ids = distinct(entries.map(({ postId }) => postId));
  const views = await viewPosts(app, account, await selectPosts(app, sql`p.id IN ${each(ids)}`));
  return entries.flatMap((entry) => {
    const { cursor } = entry;
    if (entry.postId === null) {
      const { uri, type, actor, object } = entry;
      return { cursor, item: present({ id: uri, type, actor, object }) };
    }
    const view = views.find(({ post }) => post.id === entry.postId);
    return view ? { cursor, item: writeReceived(app, view) } : [];
  });
}
