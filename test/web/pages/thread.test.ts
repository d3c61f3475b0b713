import { expect, test } from "vitest";
import { png } from "../../support/sample-media.ts";
import { startPeer, startServer } from "../../support/server/index.ts";
import { pagesFrom, select, texts, visit } from "./visit.ts";

async function start() {
  const server = await startServer();
  return { server, news: await server.createAccount("news") };
}

const preview = async (html, name) =>
  (await select(html, `meta[property='og:${name}']`))[0]?.content;

test("a post stands between its ancestors and its replies, without the private ones", async () => {
  const { server, news } = await start();
  const reply = (parent, text, fields?) =>
    news.publish(text, { in_reply_to_id: parent.id, ...fields });
  const hidden = await news.publish("Hidden top", { visibility: "private" });
  const top = await reply(hidden, "Top", { visibility: "public" });
  const main = await reply(top, "Main");
  const first = await reply(main, "First");
  await reply(main, "Hidden reply", { visibility: "direct" });
  const remote = await startPeer().actor("reader");
  const note = remote.note({ content: "Second", inReplyTo: main.uri });
  await server.receive(remote, remote.activity("Create", note));
  await reply(first, "Under first");

  const html = await visit(server, main.url);
  expect(await texts(html, ".prose")).toEqual(["Top", "Main", "First", "Under first", "Second"]);
  expect(await texts(html, "#post .prose")).toEqual(["Main"]);
  expect(await texts(html, ".depth-1 .prose")).toEqual(["Under first"]);
  expect(html).not.toContain("Hidden");
});

test("a reply leaves the page when its author is blocked", async () => {
  const { server, news } = await start();
  const other = await server.createAccount("other");
  const post = await news.publish("Top");
  await other.publish("Rude", { in_reply_to_id: post.id });
  expect(await texts(await visit(server, post.url), ".prose")).toEqual(["Top", "Rude"]);
  await news.post(`/api/v1/accounts/${other.id}/block`);
  expect(await texts(await visit(server, post.url), ".prose")).toEqual(["Top"]);
});

test("a long thread is paged", async () => {
  const { server, news } = await start();
  const top = await news.publish("Top");
  for (let n = 0; n < 41; n++) await news.publish(`${n}`, { in_reply_to_id: top.id });
  const pages = await pagesFrom(server, top.url, ".depth-0 .prose");
  expect(pages.map(({ items }) => items.at(-1))).toEqual(["39", "40"]);
});

test("a deleted public post is gone; a private one, or another account's, never was", async () => {
  const { server, news } = await start();
  await server.createAccount("other");
  const [open, closed] = [
    await news.publish("A"),
    await news.publish("B", { visibility: "private" }),
  ];
  await visit(server, `/@other/${open.id}`, 404);
  for (const { id } of [open, closed]) await news.delete(`/api/v1/statuses/${id}`);
  await visit(server, open.url, 410);
  await visit(server, closed.url, 404);
});

test("a boost is credited on the profile, and its id leads to its post", async () => {
  const { server, news } = await start();
  const local = await (await server.createAccount("other")).publish("Local");
  const remote = await news.resolve((await startPeer().actor("far")).note().id);
  for (const { id, url, uri } of [local, remote]) {
    const boost = await news.post(`/api/v1/statuses/${id}/reblog`);
    expect((await server.fetch(`/@news/${boost.id}`)).headers.get("Location")).toBe(url ?? uri);
  }
  const html = await visit(server, "/@news");
  expect(await texts(html, ".post-label")).toEqual(["Boosted by news", "Boosted by news"]);
  expect(await texts(html, ".post .person .name")).toEqual(["far", "other"]);
});

test("an article is whole on its page and only begun in a list", async () => {
  const { server, news } = await start();
  const article = await news.publish(`## Rods\n\n${"Weave them. ".repeat(9000)}The end.`, {
    title: "Fences & <hedges>",
    content_type: "text/markdown",
  });
  const html = await visit(server, article.url);
  expect(await texts(html, "h1")).toEqual(["Fences &amp; &lt;hedges&gt;"]);
  expect(await texts(html, ".article .prose h2")).toEqual(["Rods"]);
  expect(html).toContain("The end.");
  const [excerpt] = await texts(await visit(server, "/@news"), ".post .prose");
  expect(excerpt).toMatch(/^Rods Weave them\..{200,280}… Read on$/);
});

test("a warning or a sensitive flag folds a post's files, and keeps them out of previews", async () => {
  const { server, news } = await start();
  const pageOf = async (fields) => {
    const { id } = await news.upload(png(), { description: 'A "rod"' });
    return visit(server, (await news.publish("The words", { media_ids: [id], ...fields })).url);
  };
  const plain = await pageOf({});
  const [image] = await select(plain, ".gallery img");
  expect(image).toMatchObject({ alt: "A &quot;rod&quot;", width: "4", height: "3" });
  expect(await preview(plain, "image")).toBe(image.src);
  expect(await preview(plain, "description")).toBe("The words");
  expect(await select(plain, ".fold")).toEqual([]);

  const flagged = await pageOf({ sensitive: true });
  expect(await select(flagged, ".fold:not([open]) img")).toHaveLength(1);
  expect(await select(flagged, ".fold .prose")).toEqual([]);
  expect(await preview(flagged, "image")).toBeUndefined();

  const warned = await pageOf({ spoiler_text: "Thorns" });
  expect(await texts(warned, ".fold:not([open]) .prose")).toEqual(["The words"]);
  expect(warned.match(/The words/g)).toHaveLength(1);
  expect(await preview(warned, "description")).toBe("Content warning: Thorns");
  expect(await preview(warned, "image")).toBeUndefined();
});

test("polls, events and link posts show what is theirs", async () => {
  const { server } = await start();
  const far = await startPeer().actor("far");
  const option = (name, totalItems) => ({ type: "Note", name, replies: { totalItems } });
  for (const fields of [
    { type: "Question", anyOf: [option("A", 4), option("B", 1)], votersCount: 4 },
    { type: "Question", oneOf: [option("A", 0), option("B", 0)], closed: "2026-01-02T00:00:00Z" },
    {
      type: "Event",
      name: "Fair",
      startTime: "2030-05-01T10:00:00+02:00",
      location: { name: "Green" },
    },
    { type: "Page", name: "Look", attachment: { type: "Link", href: "https://site.example/a" } },
  ]) {
    const note = far.note({ tag: { type: "Hashtag", name: "#all" }, ...fields });
    await server.receive(far, far.activity("Create", note));
  }
  const html = await visit(server, "/tags/all");
  expect((await select(html, "meter")).map(({ value }) => value)).toEqual(["0", "0", "100", "25"]);
  expect(await texts(html, ".poll p")).toEqual(["0 votes · Closed 2 Jan 2026", "4 voters"]);
  expect(await texts(html, ".event dd")).toEqual(["1 May 2030, 08:00 UTC", "Green"]);
  expect(await texts(html, ".post-title")).toEqual(["Look", "Fair"]);
  expect(await select(html, ".link-card")).toMatchObject([{ href: "https://site.example/a" }]);
});

test("an emoji repeated under a long URL does not swell the page", async () => {
  const { server } = await start();
  const far = await startPeer().actor("far");
  const icon = { url: `https://peer.example/${"x".repeat(1500)}.png` };
  const tag = [
    { type: "Hashtag", name: "#all" },
    { type: "Emoji", name: ":a:", icon },
  ];
  await server.receive(
    far,
    far.activity("Create", far.note({ content: ":a: ".repeat(2000), tag })),
  );
  const html = await visit(server, "/tags/all");
  expect(html).toContain(icon.url);
  expect(html.length).toBeLessThan(100_000);
});
