import { type Actor, findActor, findActorsByUri } from "../accounts/actor.ts";
import { settingsOf } from "../accounts/settings.ts";
import { VISIBILITIES } from "../activitypub/types.ts";
import { uploadMedia } from "../media/upload.ts";
import type { App } from "../platform/app.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { MEDIA_LIMIT } from "../platform/net/body.ts";
import { expectOk, guardedFetch } from "../platform/net/fetch.ts";
import { SECOND } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";
import { POST_LIMITS } from "../posts/local/compose.ts";
import { addEdit } from "../posts/local/edit.ts";
import { addPost, uploadsOf } from "../posts/local/publish.ts";
import { findPostByUri, type Post } from "../posts/post.ts";
import { composeText } from "./compose.ts";
import { parseDuration } from "./duration.ts";
import type { Account, Attachment, PostOptions, Text, Visibility } from "./types.ts";
import { accountView } from "./views.ts";

function replyVisibility(bot: Actor, parent: Post, wanted = parent.visibility): Visibility {
  // The bot's followers are not the author's, and anyone can become one.
  const isForOthers = parent.visibility === "private" && parent.authorId !== bot.id;
  const widest = isForOthers ? "direct" : parent.visibility;
  return VISIBILITIES.indexOf(wanted) > VISIBILITIES.indexOf(widest) ? wanted : widest;
}

async function addresseeOf(
  app: App,
  bot: Actor,
  parent: Post | null,
): Promise<Account | undefined> {
  const author = parent && parent.authorId !== bot.id && (await findActor(app, parent.authorId));
  return author ? accountView(app, author) : undefined;
}

async function bytesOf(app: App, file: Attachment["file"]): Promise<Uint8Array> {
  if (file instanceof URL) {
    return expectOk(await guardedFetch(app, file.href, { maxBytes: MEDIA_LIMIT })).body;
  }
  if (file instanceof Blob) return file.bytes();
  insist(typeof file === "object", "A media file must be bytes, a Blob or a URL object");
  return new Uint8Array(file);
}

function upload(app: App, bot: Actor, media: Attachment[]): Promise<{ id: string }[]> {
  const { attachments } = POST_LIMITS;
  insist(media.length <= attachments, `A post has at most ${attachments} attachments`);
  return Promise.all(
    media.map(async ({ file, description }) =>
      uploadMedia(app, { bytes: await bytesOf(app, file), accountId: bot.id, description }),
    ),
  );
}

export async function writePost(
  change: Change,
  bot: Actor,
  content: Text | string,
  { visibility, media = [], poll, ...options }: PostOptions,
  parent: Post | null = null,
): Promise<Post> {
  const { app } = change;
  insist(
    visibility === undefined || VISIBILITIES.includes(visibility),
    `visibility must be one of ${VISIBILITIES.join(", ")}`,
  );
  const continuesOwnMessage = parent?.authorId === bot.id && parent.visibility === "direct";
  const [settings, addressee, recipients, uploads] = await Promise.all([
    settingsOf(app, bot.id),
    addresseeOf(app, bot, parent),
    findActorsByUri(app, continuesOwnMessage ? parent.recipients : []),
    upload(app, bot, media),
  ]);
  const id = newId();
  const composed = await composeText(app, bot, id, content, {
    language: settings.defaultLanguage,
    sensitive: settings.defaultSensitive,
    ...options,
    addressee,
    media: uploads,
    poll: poll && {
      ...poll,
      expiresIn: parseDuration("A poll's duration", poll.duration ?? "1d") / SECOND,
    },
  });
  return addPost(change, bot, id, composed, {
    visibility: parent
      ? replyVisibility(bot, parent, visibility)
      : (visibility ?? settings.defaultVisibility),
    inReplyTo: parent,
    recipients,
  });
}

export async function rewritePost(
  change: Change,
  bot: Actor,
  before: Post,
  content: Text | string,
): Promise<Post> {
  const { app } = change;
  const { title, contentWarning, sensitive, language, poll, type, attachments } = before;
  const composed = await composeText(app, bot, before.id, content, {
    title: title ?? undefined,
    contentWarning,
    sensitive,
    language,
    media: uploadsOf(before).map((id) => ({ id })),
    addressee: await addresseeOf(app, bot, await findPostByUri(app, before.inReplyTo)),
  });
  const kept = { ...composed, type, content: { ...composed.content, poll, attachments } };
  return (await addEdit(change, bot, before, kept)).post;
}
