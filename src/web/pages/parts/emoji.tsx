import { raw } from "hono/html";
import type { HtmlEscapedString } from "hono/utils/html";
import type { Emoji } from "../../../activitypub/types.ts";
import { escapeHtml } from "../../../text/html.ts";

/** Each use repeats the image's URL, so a short text could otherwise swell to megabytes. */
const MARKUP_ADDED = 30_000;

/** Sanitised HTML with its custom emoji as images: in text only, never in a tag or in code. */
export function richHtml(html: string, emojis: readonly Emoji[]): HtmlEscapedString {
  if (emojis.length === 0) return raw(html);
  const urls = new Map(emojis.map(({ shortcode, url }) => [`:${shortcode}:`, url]));
  const codes = [...urls.keys()].map((code) => code.replace(/[^\w:]/g, "\\$&"));
  const pattern = new RegExp(`<code[ >][^]*?</code>|<[^>]*>|${codes.join("|")}`, "g");
  let room = MARKUP_ADDED;
  return raw(
    html.replace(pattern, (match) => {
      const url = urls.get(match);
      if (url === undefined || room <= 0) return match;
      const image = `<img class="emoji" src="${escapeHtml(url)}" alt="${match}" title="${match}" loading="lazy">`;
      room -= image.length;
      return image;
    }),
  );
}

/** Plain text, such as a name, with its custom emoji as images. */
export function richText(text: string, emojis: readonly Emoji[]): HtmlEscapedString {
  return richHtml(escapeHtml(text), emojis);
}
