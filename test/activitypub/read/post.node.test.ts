import { expect, it } from "vitest";
import { readPost } from "../../../src/activitypub/read/post.ts";
import { ANN, DAY, note, PUBLIC, question } from "./fixtures.ts";

const time = Date.parse(DAY);
const file = (name, mediaType, more = {}) => ({
  type: "Link",
  href: `https://a.test/${name}`,
  mediaType,
  ...more,
});
const anyOf = [{ name: "a" }];

it("reads a whole post", () => {
  expect(readPost(question)).toEqual({
    uri: note.id,
    type: "Question",
    author: ANN,
    attributedTo: [ANN],
    to: [PUBLIC],
    cc: [`${ANN}/followers`],
    audience: [],
    url: "https://a.test/@ann/1",
    title: null,
    content: "<p>Tea?</p>",
    contentWarning: "Food",
    sensitive: true,
    language: null,
    link: null,
    inReplyTo: "https://b.test/0",
    mentions: ["https://b.test/bob"],
    hashtags: ["Tea"],
    emojis: [{ shortcode: "cat", url: "https://a.test/cat.png" }],
    attachments: [
      {
        type: "image",
        url: "https://a.test/tea.png",
        mediaType: "image/png",
        previewUrl: null,
        description: "A cup",
        width: 4,
        height: 3,
        blurhash: null,
        focus: [0.5, -1],
      },
    ],
    poll: {
      options: [
        { title: "Yes", votes: 2 },
        { title: "No", votes: 0 },
      ],
      multiple: false,
      voters: 2,
      endsAt: time,
    },
    event: null,
    published: time,
    updated: null,
  });
});

it.each([{ type: "Tombstone" }, { type: "constructor" }, { id: "1" }, { attributedTo: [] }])(
  "is no post with %j",
  (changes) => {
    expect(readPost({ ...note, ...changes })).toBeNull();
  },
);

it.each([
  ["takes the actor for a missing author", { attributedTo: null, actor: ANN }, { author: ANN }],
  [
    "prefers a person to a channel",
    { attributedTo: [{ type: "Group", id: "https://a.test/c" }, ANN] },
    { author: ANN, attributedTo: ["https://a.test/c", ANN] },
  ],
  ["counts blind recipients", { bto: ANN, bcc: "as:Public" }, { to: [ANN], cc: [PUBLIC] }],
  [
    "renders Markdown",
    { mediaType: "text/markdown; charset=utf-8", content: "**a** <b> #c" },
    { content: "<p><strong>a</strong> &lt;b&gt; #c</p>" },
  ],
  [
    "escapes plain text",
    { mediaType: "text/plain", content: "<b>\nc" },
    { content: "<p>&lt;b&gt;<br>c</p>" },
  ],
  [
    "keeps the lines of text without tags",
    { content: "a &amp;\nb" },
    { content: "<p>a &amp;<br>b</p>" },
  ],
  [
    "reads a language map",
    { contentMap: { "pt-BR": "olá" } },
    { content: "olá", language: "pt-BR" },
  ],
  [
    "finds the content's own language",
    { content: "b", contentMap: { en: "a", de: "b" } },
    { language: "de" },
  ],
  ["knows no undetermined language", { contentMap: { und: "a" } }, { language: null }],
  ["falls back on Misskey's source", { _misskey_content: "a<" }, { content: "<p>a&lt;</p>" }],
  [
    "keeps brackets in a warning",
    { summary: "<spoiler> Q&amp;A" },
    { contentWarning: "<spoiler> Q&A" },
  ],
  [
    "takes no abstract for a warning",
    { type: "Article", summary: "<p>a</p>" },
    { content: "<p>a</p>", contentWarning: "" },
  ],
  [
    "reads a sensitive article's warning",
    { type: "Article", summary: "a", sensitive: true, content: "b" },
    { content: "b", contentWarning: "a" },
  ],
  [
    "is sensitive when a file is",
    { attachment: { url: "https://a.test/a.png", sensitive: true } },
    { sensitive: true, attachments: [{ type: "image" }] },
  ],
  [
    "reads a link post with its cover",
    { type: "Page", name: "Vec<T>", attachment: file("news"), image: { url: "https://a.test/c" } },
    {
      title: "Vec<T>",
      link: "https://a.test/news",
      attachments: [{ type: "image", url: "https://a.test/c" }],
    },
  ],
  [
    "reads a page elsewhere as a link",
    { type: "Page", name: "a", summary: "a", url: "https://b.test/" },
    { link: "https://b.test/", url: null, content: "" },
  ],
  [
    "picks a playable rendition of a video",
    {
      type: "Video",
      icon: "https://a.test/p.jpg",
      url: [
        file("s", "application/x-mpegURL", {
          tag: [
            file("4k", "video/mp4", { height: 2160 }),
            file("hd", "video/mp4", { height: 720 }),
          ],
        }),
        file("watch", "text/html"),
      ],
    },
    {
      url: "https://a.test/watch",
      attachments: [
        { type: "video", url: "https://a.test/hd", previewUrl: "https://a.test/p.jpg" },
      ],
    },
  ],
  [
    "takes no page for a video's file",
    { type: "Video", url: "https://a.test/watch" },
    { url: "https://a.test/watch", attachments: [] },
  ],
  [
    "reads a picture that is the post",
    { type: "Image", mediaType: "image/png", url: "https://a.test/p" },
    { url: null, attachments: [{ type: "image", url: "https://a.test/p" }] },
  ],
  [
    "reads an attachment's list of links",
    { attachment: { type: "Document", url: [file("p", "text/html"), file("a", "audio/ogg")] } },
    { attachments: [{ type: "audio", url: "https://a.test/a" }] },
  ],
  [
    "keeps a file of another kind",
    { attachment: { type: "Document", url: file("a", "application/pdf") } },
    { link: null, attachments: [{ type: "unknown" }] },
  ],
  [
    "reads Pleroma's vote",
    { type: "Answer", name: "Yes" },
    { type: "Note", title: "Yes", content: "" },
  ],
  [
    "reads BookWyrm's quotation",
    { type: "Quotation", quote: "a", content: "b" },
    { content: "<blockquote>a</blockquote>b" },
  ],
  [
    "reads an event",
    {
      type: "Event",
      startTime: "2024-05-01T12:00:00+0200",
      location: { address: { addressLocality: "Lyon" } },
    },
    { event: { startsAt: time, endsAt: null, place: "Lyon" } },
  ],
  [
    "ends a poll when it closed",
    { oneOf: [], anyOf, closed: "2024-05-01T10:00:00.000123", endTime: "2030-01-01" },
    { poll: { multiple: true, endsAt: time } },
  ],
  [
    "ends a poll that only says it is closed",
    { anyOf, closed: true, published: DAY },
    { poll: { endsAt: time } },
  ],
  [
    "leaves an open poll open",
    { anyOf, closed: false, published: DAY },
    { poll: { endsAt: null } },
  ],
  [
    "keeps only safe hashtags, each once",
    { tag: ["#a<b>", "#Free Software", "freesoftware"].map((name) => ({ type: "Hashtag", name })) },
    { hashtags: ["FreeSoftware"] },
  ],
])("%s", (_name, changes, expected) => {
  expect(readPost({ ...note, ...changes })).toMatchObject(expected);
});

it("keeps the largest post within a database row", () => {
  const long = "語".repeat(500_000);
  const many = (make) =>
    Array.from({ length: 150 }, (_, n) => make(`https://a.test/${n}/${"語".repeat(670)}`, n));
  const post = readPost({
    ...note,
    // A document has 1 MiB at most, so the content can be this large too only by being escaped.
    content: "&".repeat(500_000),
    name: long,
    summary: long,
    attachment: many((url) => ({ url, icon: url, name: long })),
    oneOf: many(() => ({ name: long })),
    tag: many((href, n) => [
      { type: "Mention", href },
      { type: "Emoji", name: `e${n}`, icon: href },
    ]).flat(),
  });
  expect([post.attachments.length, post.mentions.length, post.emojis.length]).toEqual([
    20, 100, 100,
  ]);
  expect(Buffer.byteLength(JSON.stringify(post))).toBeLessThan(1_500_000);
});
