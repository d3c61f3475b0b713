import { decodeEntities, escapeHtml, paragraphs } from "../text/html.ts";
import { cutAt, withoutControls } from "../text/plain.ts";
import { urlLink } from "../text/render.ts";
import { htmlToText } from "../text/sanitize.ts";
import type { Entry, Prose } from "./read.ts";

const TITLE_LENGTH = 300;
const SUMMARY_LENGTH = 500;
/** Enough markup to hold a summary's worth of text. */
const SOURCE_LENGTH = 8000;

/** A title may well speak of `<div>` or `Vec<T>`, but is unlikely to close it. */
const MARKUP = /<\/(a|b|cite|code|em|i|p|q|s|span|strong|su[bp]|u)>|<br ?\/?>/i;

/** Without what could never be shown. */
export function abridged(prose: Prose | null): Prose | null {
  if (!prose || prose.value.length <= SOURCE_LENGTH) return prose;
  const value = cutAt(prose.value, SOURCE_LENGTH);
  const openTag = value.indexOf("<", value.lastIndexOf(">"));
  return {
    ...prose,
    value: openTag < 0 || prose.format === "text" ? value : value.slice(0, openTag),
  };
}

function textOf(prose: Prose | null): string {
  if (!prose) return "";
  const { value, format } = prose;
  if (format === "html" || (format === "unsure" && MARKUP.test(value))) return htmlToText(value);
  return withoutControls(format === "unsure" ? decodeEntities(value) : value).trim();
}

/** Cuts between words where one ends near the limit. */
function shorten(text: string, limit: number): string {
  const characters = [...text];
  if (characters.length <= limit) return text;
  return `${characters
    .slice(0, limit - 1)
    .join("")
    .replace(/\s+\S{0,30}$/, "")}…`;
}

export function titleText(title: Prose | null): string {
  return shorten(textOf(abridged(title)).replace(/\s+/g, " "), TITLE_LENGTH);
}

/** Title, summary and link. Nothing that the entry says becomes markup, a mention or a hashtag. */
export function entryHtml(entry: Pick<Entry, "title" | "summary" | "link">): string {
  const title = titleText(entry.title);
  const summary = shorten(textOf(entry.summary), SUMMARY_LENGTH);
  return [
    title && `<p><strong>${escapeHtml(title)}</strong></p>`,
    summary !== title && paragraphs(escapeHtml(summary)),
    entry.link && `<p>${urlLink(entry.link)}</p>`,
  ]
    .filter(Boolean)
    .join("");
}
