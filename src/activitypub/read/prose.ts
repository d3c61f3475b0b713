import type { JsonObject } from "../../platform/json.ts";
import { decodeEntities, paragraphs } from "../../text/html.ts";
import { cutAt, withoutControls } from "../../text/plain.ts";
import { renderForeignText, type TextFormat } from "../../text/render.ts";
import { htmlToText, sanitizeHtmlWithin } from "../../text/sanitize.ts";
import { LIMITS } from "./limits.ts";
import { firstOf, nodesOf, stringOf } from "./values.ts";

/** Tells real markup from text such as "<3", "Vec<T>", "</rant>" or "Ann <ann@example.com>". */
const MARKUP =
  /<(?:\/(?:[abipqsu]|blockquote|code|del|div|em|h[1-6]|[ou]l|li|pre|small|span|strong|style|su[bp])>|(?:script|br|p)[\s/>]|[a-z][a-z0-9]*[\s/][^<>=]*=)/i;

const FORMATS = new Map<string, TextFormat>([
  ["text/plain", "plain"],
  ["text/markdown", "markdown"],
  ["text/x.misskeymarkdown", "markdown"],
]);

/** A natural-language property, from its plain value or else from its language map. */
export function proseOf(terms: JsonObject, name: string): string | null {
  return (
    stringOf(terms[name]) ?? firstOf(Object.values(nodesOf(terms[`${name}Map`])[0] ?? {}), stringOf)
  );
}

/** Text as written, within `limit`. */
export function plainText(text: string | null, limit: number): string {
  return withoutControls(cutAt((text ?? "").trim(), limit)).trim();
}

/** Text from a property that some programs fill with HTML and others with plain text. */
export function strippedText(text: string | null, limit: number): string {
  const source = (text ?? "").slice(0, LIMITS.summary);
  return plainText(MARKUP.test(source) ? htmlToText(source) : decodeEntities(source), limit);
}

/** Sanitised HTML of about `limit` characters at most, from HTML, Markdown or plain text. */
export function safeHtml(text: string | null, limit: number, mediaType?: string | null): string {
  const source = (text ?? "").slice(0, limit * 2);
  const format = FORMATS.get(mediaType ?? "");
  if (format !== undefined) {
    return sanitizeHtmlWithin(renderForeignText(source.slice(0, LIMITS.source), format), limit);
  }
  // PeerTube, lotide and Gancio put lines of text where HTML is due.
  const isLines = !source.includes("<") && source.trim().includes("\n");
  return sanitizeHtmlWithin(isLines ? paragraphs(source) : source, limit);
}

/** The language of a post's content, as a BCP 47 tag. */
export function languageOf(terms: JsonObject): string | null {
  const content = proseOf(terms, "content");
  const translations = Object.entries(nodesOf(terms.contentMap)[0] ?? {});
  const candidates = [
    translations.find(([, text]) => stringOf(text) === content)?.[0],
    nodesOf(terms.content)[0]?.["@language"],
    // Lemmy and PeerTube have a property of their own, and Mobilizon has schema.org's.
    nodesOf(terms.language)[0]?.identifier,
    terms.language,
    terms.inLanguage,
    translations[0]?.[0],
    ...nodesOf(terms["@context"]).map((context) => context["@language"]),
  ];
  return firstOf(candidates, (candidate) => {
    const tag = stringOf(candidate)?.replaceAll("_", "-") ?? "";
    return /^(?!und$)[a-z]{2,3}(?:-[a-z0-9]{1,8}){0,3}$/i.test(tag) ? tag : null;
  });
}
