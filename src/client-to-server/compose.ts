// Turns a client's object into what the Mastodon API makes of a draft.

import type { Actor } from "../accounts/actor.ts";
import { mediaTypeOf } from "../activitypub/read/media.ts";
import { readPost } from "../activitypub/read/post.ts";
import { proseOf } from "../activitypub/read/prose.ts";
import { listOf, nodesOf, typesOf } from "../activitypub/read/values.ts";
import { type Attachment, POST_TYPES, type Poll, type WirePost } from "../activitypub/types.ts";
import { findUpload, type PostAttachment, toAttachment } from "../media/media.ts";
import type { App } from "../platform/app.ts";
import { insist } from "../platform/input.ts";
import type { JsonObject } from "../platform/json.ts";
import { SECOND } from "../platform/time.ts";
import { checkLength, composePoll, POST_LIMITS } from "../posts/local/compose.ts";
import { postUri } from "../posts/local/publish.ts";
import { contentOf, type Post, type PostContent } from "../posts/post.ts";
import { hasSameOptions } from "../posts/store.ts";
import { withoutControlsIn } from "../text/plain.ts";
import { renderForeignText, type TextFormat } from "../text/render.ts";
import { htmlToText, sanitizeHtml } from "../text/sanitize.ts";
import { extraOf } from "./extra.ts";
import { checkSelf, invalidAt, isPostType, type Submission } from "./submission.ts";

/** An article's limit counts its text. This one leaves room for the markup, within a D1 row. */
const MARKUP_LIMIT = 2 * POST_LIMITS.article;

function formatOf(holder: JsonObject): TextFormat | null {
  const type = mediaTypeOf(holder);
  return type === "text/markdown" ? "markdown" : type === "text/plain" ? "plain" : null;
}

/** Not left to `readPost`, which shortens what is too long rather than refuse it. */
function textOf(object: JsonObject, limit: number): Pick<PostContent, "content" | "source"> {
  const origin = nodesOf(object.source)[0] ?? {};
  const [written, typed] = [proseOf(object, "content"), proseOf(origin, "content")];
  const [text, format] =
    written === null ? [typed ?? "", formatOf(origin) ?? "plain"] : [written, formatOf(object)];
  checkLength("content, with its markup,", text, MARKUP_LIMIT);
  checkLength("source.content", typed ?? "", POST_LIMITS.article);
  const content = format ? renderForeignText(text, format) : sanitizeHtml(text);
  checkLength("content, with its markup,", content, MARKUP_LIMIT);
  // Text is never longer than its markup, so most posts need no second pass.
  if (content.length > limit) checkLength("content", htmlToText(content), limit);
  const sourceFormat = formatOf(origin);
  return { content, source: typed && sourceFormat ? { text: typed, format: sourceFormat } : null };
}

function pollOf(object: JsonObject, { poll }: WirePost, before: Post | null): Poll | null {
  if (!poll) return null;
  if (before && hasSameOptions(before.poll, poll)) return before.poll;
  const expiresIn = ((poll.endsAt ?? 0) - Date.now()) / SECOND;
  insist(expiresIn >= 1, "A poll needs an endTime in the future");
  const options = nodesOf(poll.multiple ? object.anyOf : object.oneOf).map(
    (option) => proseOf(option, "name") ?? "",
  );
  return { ...composePoll({ options, multiple: poll.multiple, expiresIn }), endsAt: poll.endsAt };
}

/** An upload here must be tied to the post, or it would be removed as unused. */
async function claimed(
  app: App,
  author: Actor,
  postId: string,
  file: Attachment,
): Promise<PostAttachment> {
  const media = await findUpload(app, author.id, file.url);
  if (!media || (media.usedBy ?? postId) !== postId) return file;
  return { ...toAttachment(app, media), description: file.description ?? media.description };
}

export interface Read {
  type: Post["type"];
  /** Its `mentions` are as the client wrote them, and not yet looked up. */
  content: PostContent;
  inReplyTo: string | null;
}

/** `before` is the post that the object replaces, if any. */
export async function readObject(
  app: App,
  author: Actor,
  postId: string,
  { activity, object: given, path }: Submission,
  before: Post | null = null,
): Promise<Read> {
  const object = withoutControlsIn(given);
  checkSelf(author, object, "attributedTo");
  const own = { id: postUri(author, postId), attributedTo: author.uri };
  const wire = typesOf(object).some(isPostType) ? readPost({ ...object, ...own }) : null;
  if (!wire) {
    throw invalidAt(
      [...path, "type"],
      `Expected an embedded object of one of the types ${POST_TYPES.join(", ")}`,
    );
  }
  const isShort = wire.type === "Note" || wire.type === "Question";
  const text = textOf(object, isShort ? POST_LIMITS.note : POST_LIMITS.article);
  checkLength("name", proseOf(object, "name") ?? "", POST_LIMITS.title);
  checkLength("summary", wire.contentWarning, POST_LIMITS.warning);
  insist(
    listOf(object.attachment).length <= POST_LIMITS.attachments,
    `A post has at most ${POST_LIMITS.attachments} attachments`,
  );
  if (isShort && !text.content && !wire.title && wire.attachments.length === 0) {
    throw invalidAt([...path, "content"], "Required, but missing: expected text or an attachment");
  }
  const isTranslated = Object.keys(nodesOf(object.contentMap)[0] ?? {}).length > 1;
  const held = [
    ...(wire.contentWarning ? ["summary"] : []),
    ...(isTranslated ? [] : ["contentMap"]),
  ];
  const contexts = [before?.extra, activity, object].map((holder) => holder?.["@context"]);
  const content = contentOf({
    ...wire,
    // Without content of its own, an event is shown by its summary.
    ...(text.content && text),
    sensitive: wire.sensitive || wire.contentWarning !== "",
    poll: wire.type === "Question" ? pollOf(object, wire, before) : null,
    attachments: await Promise.all(
      wire.attachments.map((file) => claimed(app, author, postId, file)),
    ),
    extra: extraOf(object, held, contexts),
  });
  return { type: wire.type, content, inReplyTo: wire.inReplyTo };
}
