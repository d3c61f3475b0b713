import type { Actor } from "../../accounts/actor.ts";
import { hashtagUrl } from "../../accounts/rich-text.ts";
import type { App } from "../../platform/app.ts";
import { isoTime } from "../../platform/time.ts";
import { hasEnded, showsTotals } from "../../posts/document.ts";
import { selfContainedHtml } from "../../posts/heading.ts";
import type { Post, PostContent } from "../../posts/post.ts";
import type { Revision } from "../../posts/store.ts";
import type { PostView } from "../../posts/view.ts";
import { accountEntity, acctOf } from "./account.ts";
import { emojiEntity } from "./emoji.ts";
import { mediaEntity } from "./media.ts";

/** A poll has its post's id. */
export function pollEntity({ post, own }: Pick<PostView, "post" | "own">): object | null {
  const { poll } = post;
  if (!poll) return null;
  return {
    id: post.id,
    expires_at: isoTime(poll.endsAt),
    expired: hasEnded(poll),
    multiple: poll.multiple,
    votes_count: poll.options.reduce((sum, { votes }) => sum + votes, 0),
    voters_count: poll.voters,
    options: poll.options.map(({ title, votes }) => ({
      title,
      votes_count: showsTotals(poll) ? votes : null,
    })),
    emojis: post.emojis.map(emojiEntity),
    // Apps offer the ballot until `voted`, and an author may not vote.
    ...(own && { voted: own.authored || own.votes.length > 0, own_votes: own.votes }),
  };
}

function cardEntity({ link, title }: Post): object | null {
  if (link === null) return null;
  const blank = {
    description: "",
    author_name: "",
    author_url: "",
    provider_name: "",
    provider_url: "",
    html: "",
    embed_url: "",
  };
  return {
    url: link,
    title: title ?? link,
    type: "link",
    width: 0,
    height: 0,
    image: null,
    blurhash: null,
    ...blank,
  };
}

/** What a status and each of its earlier versions have alike. */
function contentMembers(post: Post, content: PostContent): object {
  return {
    sensitive: content.sensitive,
    spoiler_text: content.contentWarning,
    content: selfContainedHtml(content, post.url ?? post.uri),
    media_attachments: content.attachments.map((attachment, index) =>
      mediaEntity(attachment, `${post.id}${index}`),
    ),
    emojis: content.emojis.map(emojiEntity),
  };
}

export function revisionEntity(app: App, post: Post, author: Actor, revision: Revision): object {
  const { poll } = revision;
  return {
    ...contentMembers(post, revision),
    created_at: isoTime(revision.writtenAt),
    account: accountEntity(app, author),
    ...(poll && { poll: { options: poll.options.map(({ title }) => ({ title })) } }),
  };
}

/** `muted` holds the ids of the posts in threads that the viewer has muted. */
export function statusEntity(app: App, view: PostView, muted: ReadonlySet<string>): object {
  const { post, author, original, parent, mentions } = view;
  const own = (original ?? view).own;
  return {
    id: post.id,
    uri: post.uri,
    url: original ? null : (post.url ?? post.uri),
    created_at: isoTime(post.createdAt),
    edited_at: isoTime(post.editedAt),
    account: accountEntity(app, author),
    in_reply_to_id: parent?.id ?? null,
    in_reply_to_account_id: parent?.authorId ?? null,
    reblog: original && statusEntity(app, original, muted),
    visibility: post.visibility,
    language: post.language,
    ...contentMembers(post, post),
    application: post.application,
    mentions: mentions.map((actor) => ({
      id: actor.id,
      username: actor.username,
      acct: acctOf(app, actor),
      url: actor.url ?? actor.uri,
    })),
    tags: post.hashtags.map((name) => ({ name: name.toLowerCase(), url: hashtagUrl(app, name) })),
    poll: pollEntity(view),
    card: cardEntity(post),
    replies_count: post.repliesCount,
    reblogs_count: post.boostsCount,
    favourites_count: post.likesCount,
    ...(own && {
      favourited: own.liked,
      reblogged: own.boosted,
      bookmarked: own.bookmarked,
      pinned: own.pinned,
      muted: muted.has(post.boostOfId ?? post.id),
      filtered: [],
    }),
  };
}
