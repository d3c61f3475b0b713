import type { JsonObject } from "../../platform/json.ts";
import { POST_TYPES, type Poll, type PostType, type WirePost } from "../types.ts";
import { LIMITS } from "./limits.ts";
import { mediaOf, mediaTypeOf, pageOf } from "./media.ts";
import { languageOf, plainText, proseOf, safeHtml, strippedText } from "./prose.ts";
import { emojisOf, hashtagsOf, mentionsOf } from "./tags.ts";
import {
  addressingOf,
  booleanOf,
  countOf,
  firstOf,
  listOf,
  nodesOf,
  ownUriOf,
  stringOf,
  termsOf,
  timeOf,
  typesOf,
  uriOf,
  urisOf,
} from "./values.ts";

/** Other programs' own types, and the standard type that each is read as. */
const STAND_INS = new Map<string, PostType>([
  // Pleroma: a private message, and a vote.
  ["ChatMessage", "Note"],
  ["Answer", "Note"],
  // BookWyrm.
  ["Review", "Article"],
  ["Comment", "Note"],
  ["Quotation", "Note"],
  ["GeneratedNote", "Note"],
]);

/** Null when the document is no post, or has no usable id or author. */
export function readPost(document: JsonObject): WirePost | null {
  const terms = termsOf(document);
  const uri = ownUriOf(terms);
  const type = postTypeOf(terms);
  if (uri === null || type === null) return null;
  const authors = uriOf(terms.attributedTo) === null ? terms.actor : terms.attributedTo;
  const addressing = addressingOf(terms);
  const author = authorOf(authors, addressing.audience);
  if (author === null) return null;

  const { attachments, link } = mediaOf(terms);
  const page = pageOf(terms.url);
  // lotide puts what a link post points at in `url`.
  const pointsAway = type === "Page" && page !== null && new URL(page).host !== new URL(uri).host;
  const pointsAtFile = attachments.some((attachment) => attachment.url === page);
  return {
    uri,
    type,
    author,
    attributedTo: [...new Set([...urisOf(authors).slice(0, LIMITS.authors), author])],
    ...addressing,
    url: pointsAway || pointsAtFile ? null : page,
    ...wordsOf(terms, type),
    language: languageOf(terms),
    link: link ?? (pointsAway ? page : null),
    inReplyTo: uriOf(terms.inReplyTo),
    mentions: mentionsOf(terms),
    hashtags: hashtagsOf(terms),
    emojis: emojisOf(terms),
    attachments,
    poll: pollOf(terms),
    event: type === "Event" ? eventOf(terms) : null,
    published: timeOf(terms.published),
    updated: timeOf(terms.updated),
  };
}

function postTypeOf(terms: JsonObject): PostType | null {
  const names = typesOf(terms);
  if (names.includes("Tombstone")) return null;
  return (
    firstOf(names, (name) => POST_TYPES.find((type) => type === name) ?? null) ??
    firstOf(names, (name) => STAND_INS.get(String(name)) ?? null)
  );
}

/** PeerTube names the channel beside the person: as a Group, or as an id that is the audience. */
function authorOf(authors: unknown, audience: string[]): string | null {
  const people = listOf(authors).filter(
    (each) => !typesOf(each).includes("Group") && !audience.includes(uriOf(each) ?? ""),
  );
  return uriOf(people) ?? uriOf(authors);
}

type Words = Pick<WirePost, "title" | "content" | "contentWarning" | "sensitive">;

function wordsOf(terms: JsonObject, type: PostType): Words {
  const name = proseOf(terms, "name");
  // lotide repeats the title as the summary.
  const written = proseOf(terms, "summary");
  const isShort = type === "Note" || type === "Question";
  const summary = written === name && !isShort ? null : written;
  const flagged = booleanOf(terms.sensitive) === true;
  const warns = isShort || flagged;
  // Misskey flags each file rather than the post.
  const hasFlaggedFile = nodesOf(terms.attachment).some((file) => booleanOf(file.sensitive));
  return {
    title: plainText(name, LIMITS.title) || null,
    content: contentOf(terms) || (warns ? "" : safeHtml(summary, LIMITS.summary)),
    contentWarning: warns ? strippedText(summary, LIMITS.warning) : "",
    sensitive: flagged || hasFlaggedFile,
  };
}

function contentOf(terms: JsonObject): string {
  const content = proseOf(terms, "content");
  // BookWyrm keeps the quoted passage apart from the remark on it.
  const quote = typesOf(terms).includes("Quotation") ? stringOf(terms.quote) : null;
  if (quote !== null) {
    return safeHtml(`<blockquote>${quote}</blockquote>${content ?? ""}`, LIMITS.content);
  }
  if (content !== null) return safeHtml(content, LIMITS.content, mediaTypeOf(terms));
  const source = nodesOf(terms.source)[0] ?? {};
  const text = proseOf(source, "content") ?? stringOf(terms._misskey_content);
  return safeHtml(text, LIMITS.content, mediaTypeOf(source) ?? "text/plain");
}

function pollOf(terms: JsonObject): Poll | null {
  // Pleroma sends both lists, one of them empty.
  const multiple = listOf(terms.oneOf).length === 0;
  const options = nodesOf(multiple ? terms.anyOf : terms.oneOf)
    .slice(0, LIMITS.options)
    .map((option) => ({
      title: plainText(proseOf(option, "name") ?? proseOf(option, "content"), LIMITS.option),
      votes: countOf(nodesOf(option.replies)[0]?.totalItems) ?? countOf(option._misskey_votes) ?? 0,
    }))
    .filter((option) => option.title !== "");
  if (options.length === 0) return null;
  // `closed: true` names no time, but it was so when the document was last changed.
  const closedAt = booleanOf(terms.closed)
    ? (timeOf(terms.updated) ?? timeOf(terms.published) ?? 0)
    : timeOf(terms.closed);
  const ends = [timeOf(terms.endTime), closedAt].filter((time) => time !== null);
  return {
    options,
    multiple,
    voters: countOf(terms.votersCount),
    endsAt: ends.length > 0 ? Math.min(...ends) : null,
  };
}

function eventOf(terms: JsonObject): WirePost["event"] {
  const place = firstOf(terms.location, (location) => {
    const { address } = termsOf(location);
    const locality = nodesOf(address)[0]?.addressLocality;
    return proseOf(termsOf(location), "name") ?? stringOf([address, locality, location].flat());
  });
  return {
    startsAt: timeOf(terms.startTime),
    endsAt: timeOf(terms.endTime),
    place: plainText(place, LIMITS.title) || null,
  };
}
