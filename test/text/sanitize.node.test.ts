import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { escapeHtml } from "../../src/text/html.ts";
import { htmlToText, sanitizeHtml, sanitizeHtmlWithin } from "../../src/text/sanitize.ts";
import { expectSafeHtml, hostileHtml } from "./safe-html.ts";

const REL = 'rel="nofollow noopener noreferrer"';

describe("sanitizeHtml", () => {
  it.each([
    [
      "keeps a mention's classes and no others",
      '<span class="h-card x"><a class="u-url mention y" href="https://a.test/@b" target=_top>@b</a></span>',
      `<span class="h-card"><a href="https://a.test/@b" class="u-url mention" ${REL}>@b</a></span>`,
    ],
    [
      "drops scripts and styles with their bodies",
      "a<script>if(1<2)x('<b>')</script><STYLE>p{}</STYLE>b",
      "ab",
    ],
    ["drops a script that never ends", "a<script>alert(1)", "a"],
    ["drops comments and declarations", "<!doctype html><!-- <b> -->a", "a"],
    ["drops handlers and styles", '<p onclick="x()" style="color:red">a</p>', "<p>a</p>"],
    ["unwraps a script link", '<a href="java&#115;cript:alert(1)">a</a>', "a"],
    ["unwraps relative links", '<a href="/admin">a</a><a href="//b.test">b</a>', "ab"],
    [
      "keeps a link's query",
      "<a href=https://a.test/?a=1&amp;b=2&c>a</a>",
      `<a href="https://a.test/?a=1&amp;b=2&amp;c" ${REL}>a</a>`,
    ],
    [
      "turns an image into a link",
      '<img src="https://a.test/c.png" alt="<cat>">',
      `<a href="https://a.test/c.png" ${REL}>&lt;cat&gt;</a>`,
    ],
    [
      "turns an inline emoji into its shortcode",
      '<img src="https://a.test/c.png" alt=":cat:">',
      ":cat:",
    ],
    ["closes what is left open", "<blockquote><b>a", "<blockquote><b>a</b></blockquote>"],
    ["drops end tags that close nothing", "</div></p></li>a", "a"],
    ["keeps a list item from closing the page's", "a<li>b</li>c", "a<br>bc"],
    [
      "closes list items",
      '<ol start="3"><li>a<li>b</ol>',
      '<ol start="3"><li>a</li><li>b</li></ol>',
    ],
    ["ends a paragraph at a block", "<p>a<h2>b</h2></p>", "<p>a</p><h2>b</h2>"],
    ["keeps divisions and cells apart", "<div>a</div><table><tr><td>b<td>c</table>", "a<br>b c"],
    ["keeps comparisons as text", "1 < 2 > 0 &copy; <3", "1 &lt; 2 &gt; 0 © &lt;3"],
  ])("%s", (_name, html, expected) => {
    expect(sanitizeHtml(html)).toBe(expected);
  });

  it("gives safe, balanced HTML that a second pass leaves alone", async () => {
    await fc.assert(
      fc.property(hostileHtml, (html) => {
        const clean = sanitizeHtml(html);
        expectSafeHtml(clean);
        expect(sanitizeHtml(clean)).toBe(clean);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it("stays safe and within its limit wherever it is cut", async () => {
    await fc.assert(
      fc.property(hostileHtml, fc.nat(80), (html, limit) => {
        const clean = sanitizeHtmlWithin(html, limit);
        expectSafeHtml(clean);
        expect(clean.length).toBeLessThanOrEqual(limit + "</blockquote>".length);
      }),
      { seed: 2, numRuns: 1000 },
    );
  });

  it("flattens endless nesting", () => {
    expect(sanitizeHtml(`${"<b>".repeat(9999)}a`)).toBe(`${"<b>".repeat(32)}a${"</b>".repeat(32)}`);
  });
});

describe("htmlToText", () => {
  it.each([
    ["<p>a<br/>b</p>\n<p>c &amp;lt; &eacute;&#x1F600;</p>", "a\nb\n\nc &lt; é😀"],
    ["<b>a</b> <i>b</i>c\n d", "a bc d"],
    ["<ul>\n<li>a</li>\n<li>b</li></ul>c", "a\nb\n\nc"],
    ["<pre>a\n  b</pre><script>c</script>", "a\n  b"],
  ])("reads %j as a browser shows it", (html, text) => {
    expect(htmlToText(html)).toBe(text);
  });

  it("undoes escapeHtml", async () => {
    await fc.assert(
      fc.property(fc.string(), (text) => {
        expect(escapeHtml(text)).not.toMatch(/[<>"']/);
        expect(htmlToText(`<pre>${escapeHtml(text)}</pre>`)).toBe(text.trim());
      }),
      { seed: 3 },
    );
  });
});
