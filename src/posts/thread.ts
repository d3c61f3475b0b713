import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { LISTED, type Post, toPost } from "./post.ts";
import { type Viewer, visibleTo, wantedBy } from "./visibility.ts";

const ANCESTORS_SHOWN = 40;
const DESCENDANTS_SHOWN = 200;

export interface Thread {
  /** From the top down. */
  ancestors: Post[];
  /** Each reply is followed by the replies to it. */
  descendants: Post[];
}

interface Link {
  id: string;
  uri: string;
  inReplyTo: string | null;
}

function depthFirst(links: Link[], uri: string, seen: Set<string>): string[] {
  const children = Map.groupBy(links, ({ inReplyTo }) => inReplyTo);
  const below = (parent: string): string[] =>
    (children.get(parent) ?? []).flatMap((child) =>
      seen.has(child.id) ? [] : seen.add(child.id) && [child.id, ...below(child.uri)],
    );
  return below(uri);
}

/** The stored posts around `post` that the viewer may see. A hidden one does not hide those past it. */
export async function threadOf(app: App, viewer: Viewer, post: Post): Promise<Thread> {
  // UNION and the limits end the walk even when remote posts answer each other in a circle.
  // SQLite would read all of a post's replies before it looked at the outer limit.
  const below = sql`
    WITH RECURSIVE below (id, uri, in_reply_to) AS (
      SELECT id, uri, in_reply_to FROM posts WHERE id = ${post.id}
      UNION
      SELECT p.id, p.uri, p.in_reply_to FROM below CROSS JOIN posts p ON p.id IN (
        SELECT id FROM posts WHERE in_reply_to = below.uri ORDER BY id LIMIT ${DESCENDANTS_SHOWN})
      LIMIT ${DESCENDANTS_SHOWN + 1})`;
  const [above, links, replies] = await Promise.all([
    app.db.all(sql`
      WITH RECURSIVE above (uri, depth) AS (
        SELECT ${post.inReplyTo}, 1
        UNION ALL
        SELECT p.in_reply_to, depth + 1 FROM above JOIN posts p ON p.uri = above.uri
        LIMIT ${ANCESTORS_SHOWN})
      SELECT ${LISTED} FROM above CROSS JOIN posts p ON p.uri = above.uri
      WHERE p.id <> ${post.id} AND ${visibleTo(viewer)} GROUP BY p.id ORDER BY min(depth) DESC`),
    app.db.all<Link>(sql`${below} SELECT * FROM below ORDER BY id`),
    app.db.all(
      sql`${below} SELECT ${LISTED} FROM below CROSS JOIN posts p ON p.id = below.id WHERE ${wantedBy(viewer)}`,
    ),
  ]);
  const ancestors = above.map(toPost);
  const shown = new Map(replies.map(toPost).map((reply) => [reply.id, reply]));
  const seen = new Set([post, ...ancestors].map(({ id }) => id));
  return {
    ancestors,
    descendants: depthFirst(links, post.uri, seen).flatMap((id) => shown.get(id) ?? []),
  };
}
