import { unescapeAll } from "markdown-it/lib/common/utils.mjs";
import xss from "xss";
import { withoutControls } from "./plain.ts";

// Node finds no named exports in this CommonJS module, and its typings omit them from the default.
const { parseTag, stripCommentTag } = xss as unknown as typeof import("xss");

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Elements whose content is not prose. */
const HIDDEN = new Set(
  "script style template iframe object svg title textarea select noembed noframes".split(" "),
);

/** Anywhere else, a link could run code or reach into the reader's machine. */
const SAFE_LINK = /^(?:https?:\/\/[^/\\]|(?:mailto|xmpp|magnet|gemini|gopher|ipfs|ipns|matrix):)/i;

export const LINK_REL = "nofollow noopener noreferrer";

/** Makes text safe between tags and inside a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ESCAPES[character] ?? "");
}

export function decodeEntities(html: string): string {
  return html.replace(/&[a-z#][a-z0-9]{1,31};/gi, (entity) => unescapeAll(entity));
}

export function isSafeLink(url: string): boolean {
  return SAFE_LINK.test(url);
}

/** Wraps lines of escaped text: an empty line starts a paragraph, any other end is a break. */
export function paragraphs(html: string): string {
  return html
    .replace(/\r\n?/g, "\n")
    .split(/\n[ \t]*\n/)
    .map((paragraph) => paragraph.trim())
    .filter((paragraph) => paragraph !== "")
    .map((paragraph) => `<p>${paragraph.replaceAll("\n", "<br>")}</p>`)
    .join("");
}

export interface HtmlVisitor {
  open(name: string, source: string): void;
  close(name: string): void;
  /** With entities decoded. */
  text(text: string): void;
}

/** Reports tags and text in order, without comments, scripts and styles. Tags may not match up. */
export function walkHtml(html: string, visitor: HtmlVisitor): void {
  let hiddenBy: string | null = null;
  const onText = (source: string): string => {
    if (source !== "" && hiddenBy === null) visitor.text(withoutControls(decodeEntities(source)));
    return "";
  };
  const onTag = (
    _from: number,
    _to: number,
    tag: string,
    source: string,
    closing: boolean,
  ): string => {
    const name = tag.split("/", 1)[0] ?? "";
    if (hiddenBy !== null) {
      if (closing && name === hiddenBy) hiddenBy = null;
    } else if (!/^<[/!?]?[a-z]/i.test(source) || !source.endsWith(">")) {
      // As in "1 < 2 > 0", which the tokeniser takes for a tag.
      onText(source);
    } else if (closing) {
      visitor.close(name);
    } else if (HIDDEN.has(name)) {
      if (name !== "svg" || !source.endsWith("/>")) hiddenBy = name;
    } else {
      visitor.open(name, source);
    }
    return "";
  };
  parseTag(stripCommentTag(html), onTag, onText);
}

/** A tag's decoded attributes. `parseAttr` of xss takes quadratic time on a tag full of spaces. */
export function attributesOf(tag: string): Map<string, string> {
  const attributes = new Map<string, string>();
  const pattern = /([^\s"'<>/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;
  const afterName = tag.replace(/^<[^\s/>]+/, "");
  for (const [, key = "", double, single, bare] of afterName.matchAll(pattern)) {
    const name = key.toLowerCase();
    if (attributes.has(name)) continue;
    attributes.set(name, withoutControls(decodeEntities(double ?? single ?? bare ?? "")).trim());
  }
  return attributes;
}
