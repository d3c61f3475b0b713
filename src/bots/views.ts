// Rows as the plain data that hooks are given.

import { type Actor, handleOf } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { isoTime } from "../platform/time.ts";
import type { Post as PostRow } from "../posts/post.ts";
import { htmlToText } from "../text/sanitize.ts";
import type { Account, Post } from "./types.ts";

export function isAutomated({ type }: Actor): boolean {
  return type === "Service" || type === "Application" || type === "Group";
}

export function accountView(app: App, actor: Actor): Account {
  return {
    uri: actor.uri,
    handle: `@${handleOf(app, actor)}`,
    name: actor.name || actor.username,
    url: actor.url ?? actor.uri,
    isBot: isAutomated(actor),
  };
}

export function postView(app: App, post: PostRow, author: Actor): Post {
  const { uri, title, language, visibility, inReplyTo, hashtags, poll } = post;
  return {
    uri,
    url: post.url ?? uri,
    author: accountView(app, author),
    text: htmlToText(post.content),
    html: post.content,
    title,
    contentWarning: post.contentWarning || null,
    language,
    visibility,
    inReplyTo,
    hashtags,
    media: post.attachments.map(({ url, description }) => ({ url, description })),
    poll: poll && { options: poll.options, endsAt: isoTime(poll.endsAt) },
    publishedAt: isoTime(post.createdAt),
  };
}
