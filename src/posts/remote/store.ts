import type { Actor } from "../../accounts/actor.ts";
import { isAddressed, isOpen, recipientsOf, visibilityOf } from "../../activitypub/addressing.ts";
import { type Poll, PUBLIC, type Visibility, type WirePost } from "../../activitypub/types.ts";
import { sql } from "../../platform/db/sql.ts";
import { backdatedId, newId } from "../../platform/ids.ts";
import { distinct } from "../../platform/lists.ts";
import type { Change } from "../../platform/work/change.ts";
import { blindCopyReceived, type PostEvent } from "../events.ts";
import { contentOf, newPost, type Post, postExists } from "../post.ts";
import { hasSameOptions, insertPost, revisePost, saysTheSame } from "../store.ts";

/** Those whom a copy names one by one, in the open or not. */
function readersOf(wire: WirePost, author: Actor): Pick<Post, "recipients" | "blindRecipients"> {
  const blind = new Set(wire.blind).difference(new Set(wire.mentions));
  const named = distinct([...recipientsOf(wire, author.followers), ...wire.mentions]);
  return {
    recipients: named.filter((uri) => !blind.has(uri)),
    blindRecipients: named.filter((uri) => blind.has(uri)),
  };
}

interface Setting {
  author: Actor;
  parent: Post | null;
  fresh: boolean;
  /** This copy does not say whom the post is for, so nobody sees it until another does. */
  unplaced?: boolean;
  /** The account whose own inbox a direct post came to. A blind copy names it in no other way. */
  receiver?: Actor | null;
  createUri?: string | null;
  /** The time of the Update that brought this copy, which may not say when it was edited. */
  updatedAt?: number | null;
}

export function isUnplaced(post: Post): boolean {
  const readers = post.recipients.length + post.blindRecipients.length;
  return post.visibility === "direct" && post.boostOfId === null && readers === 0;
}

/** `wire` must be vouched for by its own host, and `author` must be its author. */
export async function insertRemotePost(
  change: Change,
  wire: WirePost,
  { author, parent, fresh, unplaced = false, receiver, createUri = null }: Setting,
): Promise<Post> {
  const group = wire.audience.find((uri) => uri !== PUBLIC && uri !== author.followers);
  const readers = readersOf(wire, author);
  const recipients = unplaced ? [] : readers.recipients;
  const copiedTo = receiver && !recipients.includes(receiver.uri) ? receiver.uri : null;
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
    groupUri: group ?? parent?.groupUri ?? null,
    recipients,
    blindRecipients: distinct([...readers.blindRecipients, copiedTo]),
    createUri,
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

/** An edit never opens a post to more readers. But what it says to fewer must not reach the rest. */
function visibilityAfter(edit: WirePost, { visibility }: Post, author: Actor): Visibility {
  const asked = isAddressed(edit) ? visibilityOf(edit, author.followers) : visibility;
  return isOpen(asked) || visibility === "direct" ? visibility : asked;
}

/** Applies another copy of a stored post: as an edit if it is later, else only its poll's counts. */
async function updateRemotePost(
  change: Change,
  wire: WirePost,
  post: Post,
  author: Actor,
): Promise<void> {
  const editedAt = wire.updated;
  const content = contentOf(wire);
  const isLater = editedAt !== null && editedAt > (post.editedAt ?? 0);
  const visibility = visibilityAfter(wire, post, author);
  const narrows = visibility !== post.visibility;

  if (isLater && (narrows || !saysTheSame(post, content))) {
    const readers = readersOf(wire, author);
    const recipients = distinct([...post.recipients, ...readers.recipients]);
    const blindRecipients = distinct([...post.blindRecipients, ...readers.blindRecipients]);
    const edit = { ...content, type: wire.type, recipients, editedAt };
    await revisePost(
      change,
      { post, author },
      narrows ? { ...edit, visibility, blindRecipients } : edit,
    );
    return;
  }
  // An edit that changed nothing, or changed it back, must still outrank the edits before it.
  if (isLater && !post.poll && editedAt > post.createdAt) {
    change.require(sql`(SELECT edited_at FROM posts WHERE id = ${post.id}) IS ${post.editedAt}`);
    change.add(sql`UPDATE posts SET edited_at = ${editedAt} WHERE id = ${post.id}`);
  }
  if (post.poll && wire.poll && hasSameOptions(post.poll, wire.poll)) {
    change.add(
      sql`UPDATE posts SET poll = ${mergeCounts(post.poll, wire.poll)} WHERE id = ${post.id}`,
    );
  }
}

async function addBlindReceiver(
  change: Change,
  { post, author }: PostEvent,
  { uri }: Actor,
): Promise<void> {
  if (post.visibility !== "direct" || [...post.recipients, ...post.blindRecipients].includes(uri))
    return;
  change.require(sql`EXISTS (SELECT 1 FROM posts WHERE id = ${post.id}
    AND ${uri} NOT IN (SELECT value FROM json_each(blind_recipients)))`);
  change.add(sql`
    UPDATE posts SET blind_recipients = json_insert(blind_recipients, '$[#]', ${uri}) WHERE id = ${post.id}`);
  const copy = { ...post, recipients: [], blindRecipients: [uri] };
  await change.emit(blindCopyReceived, { post: copy, author });
}

/**
 * An Update without `updated` is an edit only if it changes something: Mastodon sends such ones for
 * a poll's counts, and when a quote is approved.
 */
function dated(wire: WirePost, stored: Post | null, { updatedAt = null }: Setting): WirePost {
  if (wire.updated !== null || updatedAt === null || wire.poll) return wire;
  return stored && saysTheSame(stored, contentOf(wire)) ? wire : { ...wire, updated: updatedAt };
}

/** Takes in a copy of a post, `stored` or not: the latest edit wins. Gives the post if it is new here. */
export async function saveRemotePost(
  change: Change,
  copy: WirePost,
  stored: Post | null,
  setting: Setting,
): Promise<Post | null> {
  const { author, receiver, createUri } = setting;
  const wire = dated(copy, stored, setting);
  if (!stored) return insertRemotePost(change, wire, setting);
  if (stored.authorId !== author.id || stored.boostOfId !== null) return null;
  if (!isUnplaced(stored)) {
    await updateRemotePost(change, wire, stored, author);
    if (receiver) await addBlindReceiver(change, { post: stored, author }, receiver);
    if (createUri && stored.createUri === null)
      change.add(sql`UPDATE posts SET create_uri = ${createUri} WHERE id = ${stored.id}`);
    return null;
  }
  // Nobody has seen it, so it makes way for a copy that may say whom it is for.
  change.require(postExists(stored.id));
  change.add(sql`DELETE FROM posts WHERE id = ${stored.id}`);
  const isLater = (wire.updated ?? 0) > (stored.editedAt ?? 0);
  const kept = isLater ? {} : { ...contentOf(stored), updated: stored.editedAt };
  return insertRemotePost(change, { ...wire, ...kept }, setting);
}
