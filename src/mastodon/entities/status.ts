import { hashtagUrl } from "../../accounts/rich-text.ts";
import type { App } from "../../platform/app.ts";
import { isoTime } from "../../platform/time.ts";
import { hasEnded } from "../../posts/document.ts";
import { selfContainedHtml } from "../../posts/heading.ts";
import type { Post } from "../../posts/post.ts";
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
    options: poll.options.map(({ title, votes }) => ({ title, votes_count: votes })),
    emojis: post.emojis.map(emojiEntity),
    ...(own && { voted: own.votes.length > 0, own_votes: own.votes }),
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

export function statusEntity(app: App, view: PostView): object {
  const { post, author, original, parent, mentions } = view;
  const own = (original ?? view).own;
  const url = original ? null : (post.url ?? post.uri);
  return {
    id: post.id,
    uri: post.uri,
    url,
    created_at: isoTime(post.createdAt),
    edited_at: isoTime(post.editedAt),
    account: accountEntity(app, author),
    in_reply_to_id: parent?.id ?? null,
    in_reply_to_account_id: parent?.authorId ?? null,
    reblog: original && statusEntity(app, original),
    visibility: post.visibility,
    sensitive: post.sensitive,
    spoiler_text: post.contentWarning,
    language: post.language,
    content: selfContainedHtml(post, url ?? post.uri),
    application: post.application,
    media_attachments: post.attachments.map((attachment, index) =>
      mediaEntity(attachment, `${post.id}${index}`),
    ),
    mentions: mentions.map((actor) => ({
      id: actor.id,
      username: actor.username,
      acct: acctOf(app, actor),
      url: actor.url ?? actor.uri,
    })),
    tags: post.hashtags.map((name) => ({ name: name.toLowerCase(), url: hashtagUrl(app, name) })),
    emojis: post.emojis.map(emojiEntity),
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
      muted: false,
    }),
  };
}
