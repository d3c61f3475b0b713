import type { Actor } from "../../accounts/actor.ts";
import { renderRichText } from "../../accounts/rich-text.ts";
import type { Poll } from "../../activitypub/types.ts";
import { toAttachment } from "../../media/media.ts";
import { type Caption, checkCaption } from "../../media/upload.ts";
import { findUsableMedia } from "../../media/use.ts";
import type { App } from "../../platform/app.ts";
import { insist } from "../../platform/input.ts";
import { distinct } from "../../platform/lists.ts";
import { DAY, SECOND } from "../../platform/time.ts";
import { withoutControlsIn } from "../../text/plain.ts";
import { countCharacters, type TextFormat } from "../../text/render.ts";
import { NO_CONTENT, type Post, type PostContent } from "../post.ts";

export const POST_LIMITS = {
  note: 5000,
  article: 200_000,
  title: 300,
  warning: 500,
  attachments: 4,
  pollOptions: 10,
  pollOption: 100,
  longestPollSeconds: (366 * DAY) / SECOND,
};

export interface PollDraft {
  options: string[];
  multiple?: boolean | undefined;
  hideTotals?: boolean | undefined;
  /** In seconds. */
  expiresIn: number;
}

/** What an author types. */
export interface Draft {
  text: string;
  format?: TextFormat | undefined;
  /** Makes it an Article. */
  title?: string | undefined;
  contentWarning?: string | undefined;
  sensitive?: boolean | undefined;
  language?: string | null | undefined;
  media?: (Caption & { id: string })[] | undefined;
  poll?: PollDraft | undefined;
}

/** A draft that has been checked and rendered. */
export interface Composed {
  type: Post["type"];
  content: PostContent;
  mentioned: Actor[];
  /** Handles that could not be found. */
  unresolved: string[];
}

export function checkLength(what: string, text: string, limit: number): void {
  const length = countCharacters(text);
  insist(length <= limit, `${what} has ${length} characters, past the limit of ${limit}`);
}

export function checkLanguage(language: string | null | undefined): void {
  insist(
    !language || /^[a-z]{2,3}(-[a-z0-9]{1,8}){0,3}$/i.test(language),
    "language must be a code such as en or pt-BR",
  );
}

export function composePoll({ options, multiple = false, hideTotals, expiresIn }: PollDraft): Poll {
  const titles = options.map((option) => option.trim());
  const { pollOptions, pollOption, longestPollSeconds } = POST_LIMITS;
  insist(
    titles.length >= 2 && titles.length <= pollOptions,
    `A poll needs from 2 to ${pollOptions} options`,
  );
  insist(!titles.includes(""), "A poll option cannot be blank");
  // A vote names its option by the text alone.
  insist(new Set(titles).size === titles.length, "A poll's options must differ from each other");
  for (const title of titles) checkLength("A poll option", title, pollOption);
  insist(
    expiresIn >= 1 && expiresIn <= longestPollSeconds,
    `A poll's expires_in must be from 1 to ${longestPollSeconds} seconds`,
  );
  const endsAt = Date.now() + Math.round(expiresIn * SECOND);
  return {
    options: titles.map((title) => ({ title, votes: 0 })),
    multiple,
    voters: 0,
    endsAt,
    ...(hideTotals && { hideTotals }),
  };
}

/** Before any check, so that what is judged is what will be stored. */
function tidied({
  text,
  format,
  title,
  contentWarning,
  sensitive,
  language,
  media,
  poll,
}: Draft): Draft {
  const typed = withoutControlsIn({ text, title, contentWarning, media, poll });
  return { ...typed, title: typed.title?.trim() || undefined, format, sensitive, language };
}

function checkDraft({ text, title, contentWarning = "", language, media = [], poll }: Draft): void {
  insist(text.trim() !== "" || media.length > 0, "A post needs text or media");
  checkLength("The text", text, title ? POST_LIMITS.article : POST_LIMITS.note);
  checkLength("The title", title ?? "", POST_LIMITS.title);
  checkLength("The content warning", contentWarning, POST_LIMITS.warning);
  checkLanguage(language);
  insist(
    media.length <= POST_LIMITS.attachments,
    `A post has at most ${POST_LIMITS.attachments} attachments`,
  );
  insist(
    distinct(media.map(({ id }) => id)).length === media.length,
    "media_ids names an upload twice",
  );
  insist(!(poll && title), "An article cannot have a poll");
  for (const caption of media) checkCaption(caption);
}

/** Refuses with `422` and the cause. `postId` is the post that the draft is, or will be. */
export async function compose(
  app: App,
  author: Actor,
  postId: string,
  given: Draft,
): Promise<Composed> {
  const draft = tidied(given);
  checkDraft(draft);
  const { text, format = "plain", title = null, media = [] } = draft;
  const contentWarning = draft.contentWarning?.trim() ?? "";
  const poll = draft.poll ? composePoll(draft.poll) : null;
  const labels = [title ?? "", contentWarning, ...(draft.poll?.options ?? [])];
  const [{ html, mentioned, unresolved, hashtags, emojis }, uploads] = await Promise.all([
    renderRichText(app, [text], format, labels),
    findUsableMedia(
      app,
      author.id,
      media.map(({ id }) => id),
      postId,
    ),
  ]);
  const attachments = uploads.map((upload, index) => {
    const { description = upload.description, focus = upload.focus } = media[index] ?? {};
    return toAttachment(app, { ...upload, description: description || null, focus });
  });
  const content: PostContent = {
    ...NO_CONTENT,
    title,
    content: html.join(""),
    contentWarning,
    sensitive: contentWarning !== "" || draft.sensitive === true,
    language: draft.language || null,
    mentions: mentioned.map(({ uri }) => uri),
    hashtags,
    emojis,
    attachments,
    poll,
    source: { text, format },
  };
  return { type: poll ? "Question" : title ? "Article" : "Note", content, mentioned, unresolved };
}
