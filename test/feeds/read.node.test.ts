import { expect, test } from "vitest";
import { decodeFeed } from "../../src/feeds/charset.ts";
import { entryHtml, titleText } from "../../src/feeds/prose.ts";
import { readFeed } from "../../src/feeds/read.ts";
import { atom, item, rss } from "./samples.ts";

const URL = "https://blog.example/feeds/all";
const first = async (text) => (await readFeed(text, URL)).entries[0];
const shown = async (text) => entryHtml(await first(text)).replace(/ rel="[^"]*"/, "");

test.each([
  [
    "RSS",
    rss(
      "<item><title>A &amp; B</title><description><![CDATA[<p>Sum</p>]]></description><link>../a</link></item>",
    ),
  ],
  [
    "RDF",
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/"><channel><title>Blog</title></channel><item rdf:about="a"><title>A &amp; B</title><description>Sum</description><link>/a</link></item></rdf:RDF>',
  ],
  [
    "Atom",
    atom(
      '<entry><title>A &amp; B</title><content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><p>Sum</p></div></content><link rel="edit" href="/edit"/><link href="/a"/></entry>',
    ),
  ],
  [
    "JSON Feed",
    JSON.stringify({
      version: "https://jsonfeed.org/version/1.1",
      items: [{ id: 1, title: "A & B", content_html: "<p>Sum</p>", url: "/a" }],
    }),
  ],
])("%s gives title, summary and link", async (_, text) => {
  const link = "https://blog.example/a";
  expect(await shown(text)).toBe(
    `<p><strong>A &amp; B</strong></p><p>Sum</p><p><a href="${link}">${link}</a></p>`,
  );
});

test.each([
  [
    atom('<entry xml:base="b/"><link href="c"/></entry>', 'xml:base="/a/"'),
    "https://blog.example/a/b/c",
  ],
  [
    rss("<item><link>c</link></item>").replace("<rss", '<rss xml:base="https://x.example/"'),
    "https://x.example/c",
  ],
  [
    atom('<entry xml:base="b/"><link href="d" xml:base="c&amp;c/"/></entry>', 'xml:base="/a/"'),
    "https://blog.example/a/b/c&c/d",
  ],
  [rss('<item><link xml:base="https://x.example/a/">c</link></item>'), "https://x.example/a/c"],
  [rss("<item><guid>https://x.example/1</guid></item>"), "https://x.example/1"],
  [rss("<item><guid>17</guid></item>"), null],
  [rss("<item><link>javascript:alert(1)</link></item>"), null],
  [
    rss('<item><enclosure url="1.mp3" type="audio/mpeg"/></item>'),
    "https://blog.example/feeds/1.mp3",
  ],
])("the link of %s is %s", async (text, link) => {
  expect((await first(text)).link).toBe(link);
});

test.each([
  [rss("<item><title>The &lt;em&gt;real&lt;/em&gt; one</title></item>"), "The real one"],
  [rss("<item><title>Why &lt;div&gt; and Vec&lt;T&gt;</title></item>"), "Why <div> and Vec<T>"],
  [rss("<item><title><![CDATA[It&#8217;s\n here]]></title></item>"), "It’s here"],
  [atom("<entry><title>&lt;b&gt;x&lt;/b&gt;</title></entry>"), "<b>x</b>"],
  [atom('<entry><title type="html">&lt;b&gt;x&lt;/b&gt; &amp;lt; y</title></entry>'), "x < y"],
])("the title of %s is %s", async (text, title) => {
  expect(titleText((await first(text)).title)).toBe(title);
});

test("a long summary is cut between words, and never inside a character", async () => {
  const summary = (text) => shown(rss(`<item><description>${text}</description></item>`));
  expect(await summary("word ".repeat(200))).toMatch(/^<p>(word ){98}word…<\/p>$/);
  expect(await summary("🎉".repeat(600))).toBe(`<p>${"🎉".repeat(499)}…</p>`);
});

test("an Atom feed that quotes RSS is Atom, and a page that quotes it is no feed", async () => {
  const quoted = `<![CDATA[ ${rss(item("quoted"))} ]]>`;
  expect((await first(atom(`<entry><id>own</id><summary>${quoted}</summary></entry>`))).id).toBe(
    "own",
  );
  await expect(first(`<!-- <rss> --><html><pre>${quoted}</pre></html>`)).rejects.toThrow(
    /web page/,
  );
});

test("a byte-order mark outranks every label", () => {
  const xml = '<?xml version="1.0" encoding="koi8-r"?><rss>é</rss>';
  const utf16 = Buffer.from(`\ufeff${xml}`, "utf16le");
  for (const bytes of [Buffer.from(`\ufeff${xml}`), utf16, Buffer.from(utf16).swap16()]) {
    expect(decodeFeed(bytes, "text/xml; charset=windows-1251")).toBe(xml);
  }
});

test("a base that is too long for any link is ignored", async () => {
  const feed = atom('<entry><link href="c"/></entry>', `xml:base="/${"a".repeat(2048)}/"`);
  expect((await first(feed)).link).toBe("https://blog.example/feeds/c");
});

test("Chinese in a code page that nothing names is refused, and not posted garbled", () => {
  const gbk = Buffer.from("<rss>\xd6\xd0\xce\xc4\xd0\xc2\xce\xc5\xc1\xaa\xb2\xa5</rss>", "latin1");
  expect(decodeFeed(gbk, "text/xml; charset=gbk")).toBe("<rss>中文新闻联播</rss>");
  expect(() => decodeFeed(gbk, "text/xml")).toThrow("not valid UTF-8 at byte offset 5");
});
