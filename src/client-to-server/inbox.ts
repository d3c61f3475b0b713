// An account's inbox is not stored. It is its home timeline and its notifications, read together.

import type { Actor } from "../accounts/actor.ts";
import { present } from "../activitypub/write.ts";
import { isHeardBy, type NotificationType } from "../notifications/notify.ts";
import type { App } from "../platform/app.ts";
import { type Listed, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import { distinct } from "../platform/lists.ts";
import { isoTime } from "../platform/time.ts";
import { writeAudience, writeOrigin, writePost } from "../posts/document.ts";
import { selectPosts } from "../posts/post.ts";
import { type PostView, viewPosts } from "../posts/view.ts";
import { wantedBy } from "../posts/visibility.ts";
import { homeTimeline } from "../timelines/names.ts";

const MOST_COUNTED = 500;

/** A post or a boost, or else a Follow or a Like. */
type Entry = { cursor: string } & (
  | { postId: string }
  | { postId: null; type: string; uri: string | null; actor: string; object: string }
);

interface Source {
  select: Sql;
  /** The column that orders it. */
  order: string;
}

/** The queries that make up the inbox. */
function sourcesOf(account: Actor): Source[] {
  const home = homeTimeline(account.id);
  const isWanted = sql`p.author_id <> ${account.id} AND ${wantedBy(account)}`;
  const notified = sql`notifications n INDEXED BY notifications_by_type CROSS JOIN actors a ON a.id = n.actor_id`;
  const isOwn = sql`n.account_id = ${account.id} AND NOT a.hidden AND ${isHeardBy(account.id, sql`a.id`)}`;
  const atHome = sql`
    SELECT p.id AS cursor, p.id AS post_id FROM timeline_entries e CROSS JOIN posts p ON p.id = e.post_id
    WHERE e.timeline = ${home} AND ${isWanted}`;
  const otherPosts = sql`
    SELECT n.id AS cursor, p.id AS post_id FROM ${notified} CROSS JOIN posts p ON p.id = CASE n.type
      WHEN 'mention' THEN n.post_id
      WHEN 'reblog' THEN (SELECT id FROM posts WHERE boost_of_id = n.post_id AND author_id = a.id) END
    WHERE ${isOwn} AND ${isWanted}
      AND NOT EXISTS (SELECT 1 FROM timeline_entries WHERE timeline = ${home} AND post_id = p.id)`;
  const gestures = sql`
    SELECT n.id AS cursor, NULL AS post_id, a.uri AS actor,
      iif(n.type = 'favourite', 'Like', 'Follow') AS type,
      iif(n.type = 'favourite',
        (SELECT uri FROM likes WHERE post_id = n.post_id AND actor_id = a.id),
        (SELECT uri FROM follows WHERE follower_id = a.id AND followee_id = n.account_id)) AS uri,
      coalesce((SELECT uri FROM posts WHERE id = n.post_id), ${account.uri}) AS object
    FROM ${notified} WHERE ${isOwn}`;
  // One type at a time, since only those of one type lie in order in the index.
  const byType = (select: Sql, types: NotificationType[]): Source[] =>
    types.map((type) => ({ select: sql`${select} AND n.type = ${type}`, order: "n.id" }));
  return [
    { select: atHome, order: "e.post_id" },
    ...byType(otherPosts, ["mention", "reblog"]),
    ...byType(gestures, ["favourite", "follow", "follow_request"]),
  ];
}

/** Null if there are too many to count, since each costs rows read. */
export async function countInbox(app: App, account: Actor): Promise<number | null> {
  const counts = await Promise.all(
    sourcesOf(account).map(({ select }) =>
      app.db.value<number>(sql`SELECT count(*) FROM (${select} LIMIT ${MOST_COUNTED + 1})`),
    ),
  );
  const total = counts.reduce<number>((sum, count) => sum + (count ?? 0), 0);
  return total > MOST_COUNTED ? null : total;
}

async function listEntries(app: App, account: Actor, page: PageRequest): Promise<Entry[]> {
  const lists = await Promise.all(
    sourcesOf(account).map(({ select, order }) =>
      app.db.all<Entry>(sql`${select} ${pageClause(order, page)}`),
    ),
  );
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
  return present({
    id: post.createUri,
    type: "Create",
    actor: author.uri,
    published: isoTime(post.createdAt),
    ...writeAudience(post, author),
    object: present({ ...writePost(app, view), ...event }),
  });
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
