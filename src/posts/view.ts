import { type Actor, findActors, findActorsByUri } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { each, rowDecoder, sql } from "../platform/db/sql.ts";
import { distinct } from "../platform/lists.ts";
import { findPosts, type Post } from "./post.ts";
import { type Viewer, visibleTo } from "./visibility.ts";

/** What the viewer has done to a post. */
export interface OwnMarks {
  liked: boolean;
  boosted: boolean;
  bookmarked: boolean;
  pinned: boolean;
  authored: boolean;
  /** The poll options chosen. */
  votes: number[];
}

/** A post with all that is needed to show it. */
export interface PostView {
  post: Post;
  author: Actor;
  /** For a boost, what it boosts. */
  original: PostView | null;
  /** Null unless it is stored and the viewer may see it. */
  parent: { id: string; authorId: string } | null;
  /** Those that are stored. */
  mentions: Actor[];
  /** Null without a viewer. */
  own: OwnMarks | null;
}

const toMarks = rowDecoder<OwnMarks & { id: string }>({
  json: ["votes"],
  flags: ["liked", "boosted", "bookmarked", "pinned", "authored"],
});

async function loadMarks(app: App, viewer: Viewer, posts: Post[]): Promise<Map<string, OwnMarks>> {
  if (!viewer) return new Map();
  const mine = sql`post_id = p.id AND actor_id = ${viewer.id}`;
  const rows = await app.db.all(sql`
    SELECT p.id, p.author_id = ${viewer.id} AS authored,
      EXISTS (SELECT 1 FROM likes WHERE ${mine}) AS liked,
      EXISTS (SELECT 1 FROM posts WHERE boost_of_id = p.id AND author_id = ${viewer.id}) AS boosted,
      EXISTS (SELECT 1 FROM bookmarks WHERE ${mine}) AS bookmarked,
      EXISTS (SELECT 1 FROM pins WHERE actor_id = ${viewer.id} AND post_uri = p.uri) AS pinned,
      (SELECT json_group_array(choice) FROM votes WHERE ${mine}) AS votes
    FROM posts p WHERE p.id IN ${each(posts.map(({ id }) => id))}`);
  return new Map(rows.map(toMarks).map((marks) => [marks.id, marks]));
}

async function loadParents(
  app: App,
  viewer: Viewer,
  posts: Post[],
): Promise<Map<string | null, PostView["parent"]>> {
  const uris = distinct(posts.map(({ inReplyTo }) => inReplyTo));
  if (uris.length === 0) return new Map();
  const rows = await app.db.all<{ uri: string; id: string; authorId: string }>(
    sql`SELECT uri, id, author_id FROM posts p WHERE uri IN ${each(uris)} AND ${visibleTo(viewer)}`,
  );
  return new Map(rows.map(({ uri, ...parent }) => [uri, parent]));
}

/** Completes posts that the viewer may see. At most two queries, however many there are. */
export async function viewPosts(app: App, viewer: Viewer, posts: Post[]): Promise<PostView[]> {
  if (posts.length === 0) return [];
  const originals = await findPosts(app, distinct(posts.map(({ boostOfId }) => boostOfId)));
  const all = [...posts, ...originals];
  const [authors, mentioned, parents, marks] = await Promise.all([
    findActors(
      app,
      all.map(({ authorId }) => authorId),
    ),
    findActorsByUri(
      app,
      all.flatMap(({ mentions }) => mentions),
    ),
    loadParents(app, viewer, all),
    loadMarks(app, viewer, all),
  ]);
  const byUri = new Map(mentioned.map((actor) => [actor.uri, actor]));

  function view(post: Post): PostView | null {
    const author = authors.get(post.authorId);
    const boosted = originals.find(({ id }) => id === post.boostOfId);
    const original = boosted ? view(boosted) : null;
    // Deleted between the two queries.
    if (!author || (post.boostOfId !== null && !original)) return null;
    const mentions = distinct(post.mentions.map((uri) => byUri.get(uri)));
    const parent = parents.get(post.inReplyTo) ?? null;
    return { post, author, original, parent, mentions, own: marks.get(post.id) ?? null };
  }
  return distinct(posts.map(view));
}

export async function viewPost(
  app: App,
  viewer: Viewer,
  post: Post | null,
): Promise<PostView | null> {
  return (post && (await viewPosts(app, viewer, [post]))[0]) ?? null;
}
