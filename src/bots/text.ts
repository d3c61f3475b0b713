import type { Text, TextValue } from "./types.ts";

/** By identity, so that parsed JSON of the same shape cannot pass for a template. */
const templates = new WeakSet<object>();

export function isText(value: unknown): value is Text {
  return typeof value === "object" && value !== null && templates.has(value);
}

function template(
  format: Text["format"],
  strings: TemplateStringsArray,
  values: TextValue[],
): Text {
  if (!Array.isArray(strings)) {
    throw new TypeError("text and markdown are template tags: write text`Hello`, without brackets");
  }
  // A template has no cooked form where its escape is invalid, as in `C:\users`.
  const made = { format, strings: strings.map((part, at) => part ?? strings.raw[at]), values };
  templates.add(made);
  return made;
}

/**
 * Plain text, in which the mentions, hashtags and URLs that you write are linked.
 *
 * @example text`Welcome, ${follower}! #introductions`
 */
export function text(strings: TemplateStringsArray, ...values: TextValue[]): Text {
  return template("plain", strings, values);
}

/**
 * As `text`, in Markdown.
 *
 * @example markdown`**${title}** is [out now](${new URL(link)})`
 */
export function markdown(strings: TemplateStringsArray, ...values: TextValue[]): Text {
  return template("markdown", strings, values);
}
