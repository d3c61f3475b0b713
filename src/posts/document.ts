// Local posts and boosts in their wire form.

import { type Actor, handleOf } from "../accounts/actor.ts";
import { hashtagUrl } from "../accounts/rich-text.ts";
import { writeAddressing } from "../activitypub/addressing.ts";
import type { Poll } from "../activitypub/types.ts";
import {
  type OutgoingActivity,
  present,
  writeActivity,
  writeAttachment,
  writeEmoji,
} from "../activitypub/write.ts";
import type { App } from "../platform/app.ts";
import type { JsonObject } from "../platform/json.ts";
import { JSON_LIMIT } from "../platform/net/body.ts";
import { isoTime } from "../platform/time.ts";
import type { Post } from "./post.ts";
import type { PostView } from "./view.ts";

export type Written = Pick<PostView, "post" | "author" | "mentions">;

export function hasEnded(poll: Poll): boolean {
  return poll.endsAt !== null && poll.endsAt <= Date.now();
}

export function showsTotals(poll: Poll): boolean {
  return !poll.hideTotals || hasEnded(poll);
}

function writePoll(poll: Poll): JsonObject {
  return {
    [poll.multiple ? "anyOf" : "oneOf"]: poll.options.map(({ title, votes }) => ({
      type: "Note",
      name: title,
      replies: { type: "Collection", ...(showsTotals(poll) && { totalItems: votes }) },
    })),
    votersCount: poll.voters,
    endTime: isoTime(poll.endsAt),
    closed: hasEnded(poll) ? isoTime(poll.endsAt) : null,
  };
}

function writeTags(app: App, { post, mentions }: Written): JsonObject[] {
  return [
    ...mentions.map((actor) => ({
      type: "Mention",
      href: actor.uri,
      name: `@${handleOf(app, actor)}`,
    })),
    ...post.hashtags.map((name) => ({
      type: "Hashtag",
      href: hashtagUrl(app, name),
      name: `#${name}`,
    })),
    ...post.emojis.map(writeEmoji),
  ];
}

/** `to`, `cc` and `audience`, the same for a post and for each activity about it. */
export function writeAudience(post: Post, author: Actor): JsonObject {
  return present({
    ...writeAddressing(post.visibility, author.followers, post.recipients),
    audience: post.groupUri,
  });
}

/** Other servers refuse a larger body. The rest is room for the context and two signatures. */
export const ACTIVITY_BYTES = JSON_LIMIT - 16 * 1024;

export function jsonBytes(value: unknown): number {
  return new TextEncoder().encode(JSON.stringify(value)).length;
}

/** Each of these holds the text once more, so a very long post goes without the last, or both. */
function writeCopies({ content, language, source }: Post): JsonObject {
  const copies = {
    contentMap: language && { [language]: content },
    source:
      source?.format === "markdown" ? { content: source.text, mediaType: "text/markdown" } : null,
  };
  const fits = (members: JsonObject): boolean =>
    jsonBytes([content, members]) < 0.9 * ACTIVITY_BYTES;
  return [copies, { ...copies, source: null }].find(fits) ?? {};
}

/** Without `@context`. */
export function writePost(app: App, written: Written): JsonObject {
  const { post, author } = written;
  return present({
    id: post.uri,
    type: post.type,
    url: post.url,
    name: post.title,
    summary: post.contentWarning || null,
    sensitive: post.sensitive,
    content: post.content,
    ...writeCopies(post),
    attachment: post.attachments.map(writeAttachment),
    tag: writeTags(app, written),
    ...post.extra,
    ...(post.poll && writePoll(post.poll)),
    attributedTo: author.uri,
    inReplyTo: post.inReplyTo,
    published: isoTime(post.createdAt),
    updated: isoTime(post.editedAt),
    ...writeAudience(post, author),
  });
}

export function writeCreate(app: App, written: Written): OutgoingActivity {
  const { post, author } = written;
  return writeActivity("Create", author.uri, writePost(app, written), {
    id: `${post.uri}/activity`,
    published: isoTime(post.createdAt),
    ...writeAudience(post, author),
  });
}

export function writeUpdate(app: App, written: Written): OutgoingActivity {
  const { post, author } = written;
  return writeActivity("Update", author.uri, writePost(app, written), writeAudience(post, author));
}

export function writeDelete(post: Post, author: Actor): OutgoingActivity {
  const tombstone = { id: post.uri, type: "Tombstone" };
  return writeActivity("Delete", author.uri, tombstone, {
    id: `${post.uri}/delete`,
    ...writeAudience(post, author),
  });
}

export function writeAnnounce(boost: Post, booster: Actor, originalUri: string): OutgoingActivity {
  return writeActivity("Announce", booster.uri, originalUri, {
    id: boost.uri,
    published: isoTime(boost.createdAt),
    ...writeAudience(boost, booster),
  });
}

/** The activity that brought a post or a boost about, as the outbox shows it. */
export function writeOrigin(app: App, view: PostView): OutgoingActivity {
  return view.original
    ? writeAnnounce(view.post, view.author, view.original.post.uri)
    : writeCreate(app, view);
}
