import * as fc from "fast-check";
import { expect } from "vitest";

const NAMES =
  "p a b span ul ol li h1 h2 pre blockquote div td br img script style svg math noscript".split(
    " ",
  );
const FRAGMENTS = [
  ...NAMES.flatMap((name) => [`<${name}>`, `</${name}>`, `<${name} `]),
  ..."< > / \" ' = & &lt; &amp; &#0; &#x3c; <!-- --> <![CDATA[ \0 \n \ud83d 😀 word".split(" "),
  " ",
  '<a href="https://a.test/?a&b" class="mention x">',
  '<img src="https://a.test/i" alt="&quot;><b>">',
  ' href="javascript:alert(1)"',
  " href=' java\tscript:alert(1)'",
  " href=https://a.test/",
  " src=data:text/html,x",
  " onerror=alert(1)",
];

export const hostileHtml = fc
  .array(fc.constantFrom(...FRAGMENTS), { maxLength: 40, size: "max" })
  .map((parts) => parts.join(""));

const TAG =
  /<(\/?)(p|br|a|span|b|strong|i|em|u|s|del|code|sub|sup|ruby|rt|rp|pre|blockquote|ul|ol|li|h[1-6])(?: href="(?:https?:\/\/|mailto:)[^"<>]*"| (?:class|rel|start)="[\w -]+")*>/g;

/** Checks against a grammar far stricter than HTML's, so that no parser can read more into it. */
export function expectSafeHtml(html: string) {
  expect(html.replace(TAG, "")).not.toMatch(/[<>]/);
  expect(html.isWellFormed()).toBe(true);
  const open: string[] = [];
  for (const [, closing, name] of html.matchAll(TAG)) {
    if (name === "li" && !closing) expect(open.at(-1)).toMatch(/^[uo]l$/);
    if (closing) expect(open.pop()).toBe(name);
    else if (name !== "br") open.push(name);
  }
  expect(open).toEqual([]);
}
