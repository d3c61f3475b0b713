import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  countCharacters,
  escapeMarkdown,
  findReferences,
  normalizeHashtag,
  renderText,
} from "../../src/text/render.ts";
import { htmlToText } from "../../src/text/sanitize.ts";
import { expectSafeHtml, hostileHtml } from "./safe-html.ts";

const links = {
  mention: (handle) =>
    handle === "nobody" ? null : { url: "https://a.test/u", username: handle.split("@")[0] },
  hashtag: (name) => `https://a.test/tags/${encodeURIComponent(name)}`,
};
const link = (url, label = url) =>
  `<a href="${url}" rel="nofollow noopener noreferrer">${label}</a>`;

describe.each(["plain", "markdown"] as const)("%s text", (format) => {
  it("renders mentions and hashtags as Mastodon does", () => {
    expect(renderText("@bob@b.test #Cats @nobody #cats", format, links)).toEqual({
      html:
        '<p><span class="h-card"><a href="https://a.test/u" class="u-url mention">@<span>bob</span></a></span> ' +
        '<a href="https://a.test/tags/Cats" class="mention hashtag" rel="tag">#<span>Cats</span></a> @nobody ' +
        '<a href="https://a.test/tags/cats" class="mention hashtag" rel="tag">#<span>cats</span></a></p>',
      hashtags: ["Cats"],
      handles: ["bob@b.test"],
    });
  });

  it.each([
    ["@a, (@b_c@d.test). @e.f.", ["a", "b_c@d.test", "e.f"]],
    ["@name@127.0.1.1:8080: hi @b@localhost:8787", ["name@127.0.1.1:8080", "b@localhost:8787"]],
    ["@josé@bücher.example @aliceさん", ["josé@bücher.example", "alice"]],
    ["me@mail.test https://a.test/@b?c=@d,@e a.test/@f", []],
  ])("finds the handles in %j", (text, handles) => {
    expect(findReferences(text, format).handles).toEqual(handles);
    expect(renderText(text, format, links).handles).toEqual(handles);
  });

  it.each([
    [
      "#日本語 #हिन्दी #cafe\u0301 #می\u200cخواهم #a_1.",
      ["日本語", "हिन्दी", "cafe\u0301", "می\u200cخواهم", "a_1"],
    ],
    ["#123 C#x https://a.test/#b #\ufe0f\u20e3 it's", []],
    [`#${"a".repeat(101)}`, []],
  ])("finds the hashtags in %j", (text, hashtags) => {
    expect(renderText(text, format, links).hashtags).toEqual(hashtags);
  });

  it("finds shortcodes but not times", () => {
    expect(findReferences(":a_b::cat: 12:30:45 https://a.test/:x:/y", format).shortcodes).toEqual([
      "a_b",
      "cat",
    ]);
  });

  it("links a URL whole, without the punctuation around it", () => {
    const url = "https://a.test/_a_/b_(c)";
    expect(renderText(`(see ${url}).`, format, links).html).toBe(`<p>(see ${link(url)}).</p>`);
  });

  it("keeps paragraphs, line breaks and angle brackets", () => {
    const { html } = renderText("a\r\nb <i>\r\n\r\n\r\nc\n", format, links);
    expect(html.replaceAll("\n", "")).toBe("<p>a<br>b &lt;i&gt;</p><p>c</p>");
  });

  it("renders hostile input as safe HTML", async () => {
    await fc.assert(
      fc.property(hostileHtml, (text) => expectSafeHtml(renderText(text, format, links).html)),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe("Markdown", () => {
  it("leaves code and links alone", () => {
    const text = "`@a #a :a:` [@b #b https://c.test](https://b.test)\n\n```\n@c #c\n```\n\n_hi @d_";
    expect(findReferences(text, "markdown")).toEqual({ handles: ["d"], shortcodes: [] });
    const { html, hashtags } = renderText(text, "markdown", links);
    expect(hashtags).toEqual([]);
    expect(html).toContain(link("https://b.test", "@b #b https://c.test"));
  });

  it.each([
    ["# a\n- **b**", "<h1>a</h1>\n<ul>\n<li><strong>b</strong></li>\n</ul>"],
    ["[a](javascript:alert(1))", "<p>[a](javascript:alert(1))</p>"],
    ["![cat](https://a.test/c.png)", `<p>${link("https://a.test/c.png", "cat")}</p>`],
    ["**https://a.test/b**", `<p><strong>${link("https://a.test/b")}</strong></p>`],
  ])("renders %j", (text, html) => {
    expect(renderText(text, "markdown", links).html).toBe(html);
  });

  it("does not let one long reference, used many times, multiply the text", () => {
    const url = `https://a.test/${"x".repeat(15_000)}`;
    const text = `[a]: ${url}\n\n${"[a] ![a] ".repeat(1500)}[a]`;
    const { html } = renderText(text, "markdown", links);
    expect(html.length).toBeLessThan(10 * text.length);
    expect(html.startsWith(`<p>${link(url, "a")} ${link(url, "a")}`)).toBe(true);
    expect(html.endsWith(" a</p>")).toBe(true);
    expectSafeHtml(html);
  });

  it("keeps escaped text as text", async () => {
    const parts =
      "@a @b@c.test #d https://e.test :f: * _ ` [g](https://h.test) <i> &amp; \\ 1. - = > ~~ \n \n\n \t".split(
        " ",
      );
    const texts = fc.array(fc.constantFrom(...parts, " ", "    ")).map((each) => each.join(""));
    const squeeze = (text) => text.replace(/\s+/g, " ").trim();
    await fc.assert(
      fc.property(texts, (text) => {
        const escaped = escapeMarkdown(text);
        const { html } = renderText(escaped, "markdown", links);
        expect(html).not.toMatch(/<(?!\/?p>|br>)/);
        expect(squeeze(htmlToText(html))).toBe(squeeze(text));
        expect(findReferences(escaped, "markdown")).toEqual({ handles: [], shortcodes: [] });
      }),
      { seed: 2, numRuns: 500 },
    );
  });
});

it("gives one key to a hashtag's spellings", () => {
  expect(["ＣＡＦÉ", "Cafe\u0301"].map(normalizeHashtag)).toEqual(["café", "café"]);
});

it("counts a character outside the basic plane once", () => {
  expect(countCharacters("a😀𠮷".repeat(70_000))).toBe(210_000);
});
