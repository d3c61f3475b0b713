import type { Actor } from "../accounts/actor.ts";
import { isOpen } from "../activitypub/addressing.ts";
import { onlyOnce } from "../activitypub/tombstones.ts";
import type { WireActivity } from "../activitypub/types.ts";
import { writeActivity } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { isSameHost } from "../platform/net/addresses.ts";
import type { Change } from "../platform/work/change.ts";
import { writeAudience } from "./document.ts";
import { findPostByUri, type Post, toPost } from "./post.ts";
import { fetchNamedPost } from "./remote/fetch.ts";
import { type Viewer, visibleTo } from "./visibility.ts";

export const PIN_LIMIT = 10;

function setPin(actor: Actor, uri: string, pinned: boolean): Sql {
  return pinned
    ? sql`INSERT OR IGNORE INTO pins (actor_id, post_uri, id) VALUES (${actor.id}, ${uri}, ${newId()})`
    : sql`DELETE FROM pins WHERE actor_id = ${actor.id} AND post_uri = ${uri}`;
}

/** The latest pin first. */
export async function listPinned(app: App, viewer: Viewer, actor: Actor): Promise<Post[]> {
  const rows = await app.db.all(sql`
    SELECT p.* FROM pins CROSS JOIN posts p ON p.uri = pins.post_uri
    WHERE pins.actor_id = ${actor.id} AND p.author_id = ${actor.id} AND ${visibleTo(viewer)}
    ORDER BY pins.id DESC LIMIT ${2 * PIN_LIMIT}`);
  return rows.map(toPost);
}

/** Pins or unpins a local account's own post, and sends the Add or the Remove. */
export async function pinPost(
  change: Change,
  author: Actor,
  post: Post,
  pinned: boolean,
): Promise<void> {
  insist(
    post.authorId === author.id && post.boostOfId === null,
    "Only one's own posts can be pinned",
  );
  insist(post.visibility !== "direct", "A direct post cannot be pinned");
  const pins = await listPinned(change.app, author, author);
  if (pins.some(({ id }) => id === post.id) === pinned) return;
  insist(!pinned || pins.length < PIN_LIMIT, `At most ${PIN_LIMIT} posts can be pinned`);
  change.add(setPin(author, post.uri, pinned));

  const topic = `${post.uri} pin`;
  const audience = isOpen(post.visibility)
    ? writeAudience(post, author)
    : { to: [author.followers] };
  const members = { ...audience, target: author.featured };
  withdraw(change, topic);
  await send(change, writeActivity(pinned ? "Add" : "Remove", author.uri, post.uri, members), {
    followersOf: author.id,
    topic,
  });
}

/** An Add to the actor's `featured` collection, or a Remove from it. */
export async function receivePin(
  change: Change,
  actor: Actor,
  activity: WireActivity,
): Promise<void> {
  const uri = activity.object?.uri;
  if (!uri || activity.target === null || activity.target !== actor.featured) return;
  if (!isSameHost(uri, actor.uri) || activity.object?.type === "Hashtag") return;
  const pinned = activity.type === "Add";
  onlyOnce(change, actor.id, activity.uri);
  change.add(setPin(actor, uri, pinned));
  if (pinned && !(await findPostByUri(change.app, uri))) change.enqueue(fetchNamedPost, { uri });
}
