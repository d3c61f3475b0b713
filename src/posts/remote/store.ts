import type { Actor } from "../../accounts/actor.ts";
import { recipientsOf, visibilityOf } from "../../activitypub/addressing.ts";
import type { Poll, WirePost } from "../../activitypub/types.ts";
import { sql } from "../../platform/db/sql.ts";
import { backdatedId, newId } from "../../platform/ids.ts";
import { distinct } from "../../platform/lists.ts";
import type { Change } from "../../platform/work/change.ts";
import { contentOf, newPost, type Post } from "../post.ts";
import { hasSameOptions, insertPost, revisePost } from "../store.ts";

function everyoneAddressed(wire: WirePost, author: Actor): string[] {
  return distinct([...recipientsOf(wire, author.followers), ...wire.mentions]);
}

/** `wire` must be vouched for by its own host, and `author` must be its author. */
export async function insertRemotePost(
  change: Change,
  wire: WirePost,
  { author, parent, fresh }: { author: Actor; parent: Post | null; fresh: boolean },
): Promise<Post> {
  const createdAt = Math.min(wire.published ?? Date.now(), Date.now());
  const post = newPost({
    ...contentOf(wire),
    // Apps poll for ids above the last they saw, so what is delivered late must still be on top.
    id: fresh ? newId() : backdatedId(createdAt),
    uri: wire.uri,
    url: wire.url,
    authorId: author.id,
    local: false,
    type: wire.type,
    visibility: visibilityOf(wire, author.followers),
    inReplyTo: wire.inReplyTo,
    groupUri: wire.audience[0] ?? parent?.groupUri ?? null,
    recipients: everyoneAddressed(wire, author),
    createdAt,
    editedAt: wire.updated !== null && wire.updated > (wire.published ?? 0) ? wire.updated : null,
  });
  await insertPost(change, { post, author, parent, original: null, fresh });
  return post;
}

/** Votes only add up, so of two copies of a poll the one with more is the later. */
function mergeCounts(stored: Poll, incoming: Poll): Poll {
  const ends = distinct([stored.endsAt, incoming.endsAt]);
  return {
    multiple: stored.multiple,
    options: stored.options.map(({ title, votes }, index) => ({
      title,
      votes: Math.max(votes, incoming.options[index]?.votes ?? 0),
    })),
    voters:
      incoming.voters === null ? stored.voters : Math.max(stored.voters ?? 0, incoming.voters),
    endsAt: ends.length > 0 ? Math.min(...ends) : null,
  };
}

/** Applies another copy of a stored post: as an edit if `editedAt` is later, else only its poll's counts. */
export async function updateRemotePost(
  change: Change,
  wire: WirePost,
  { post, author, editedAt }: { post: Post; author: Actor; editedAt: number | null },
): Promise<void> {
  if (post.authorId !== author.id || post.boostOfId !== null) return;
  const content = contentOf(wire);
  const differs = (one: object, other: object): boolean =>
    JSON.stringify({ ...one, poll: null }) !== JSON.stringify({ ...other, poll: null });
  const isLater = editedAt !== null && editedAt > (post.editedAt ?? 0);
  const samePoll = hasSameOptions(post.poll, wire.poll);

  if (isLater && (!samePoll || differs(contentOf(post), content))) {
    const recipients = distinct([...post.recipients, ...everyoneAddressed(wire, author)]);
    await revisePost(
      change,
      { post, author },
      { ...content, type: wire.type, recipients, editedAt },
    );
    return;
  }
  // An edit that changed nothing, or changed it back, must still outrank the edits before it.
  if (isLater && !post.poll && editedAt > post.createdAt) {
    change.add(
      sql`UPDATE posts SET edited_at = max(coalesce(edited_at, 0), ${editedAt}) WHERE id = ${post.id}`,
    );
  }
  if (post.poll && wire.poll && samePoll) {
    change.add(
      sql`UPDATE posts SET poll = ${mergeCounts(post.poll, wire.poll)} WHERE id = ${post.id}`,
    );
  }
}
