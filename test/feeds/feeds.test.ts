import { expect, test } from "vitest";
import { postsOf } from "../bots/support.ts";
import { advanceClock, settle, startPeer, startServer } from "../support/server/index.ts";
import { item, rss } from "./samples.ts";

const MINUTE = 60_000;
const MIB = 1024 * 1024;
const url = "https://peer.example/feed";

async function startBlog(body) {
  const server = await startServer();
  const account = await server.createAccount("blog");
  const peer = startPeer();
  const serve = (content, init = {}) => peer.route("/feed", () => new Response(content, init));
  serve(body);
  const add = () => server.admin.post("/feeds", { url, username: "blog" });
  const check = async () => {
    const [{ id }] = (await server.admin.get("/feeds")).items;
    return server.admin.post(`/feeds/${id}/check`);
  };
  const titles = async () => (await postsOf(server)).map((html) => /<strong>(.*?)</.exec(html)[1]);
  return { server, account, peer, serve, add, check, titles };
}

test("a new entry becomes one post for the followers, and what was there before does not", async () => {
  const { account, peer, serve, add, check } = await startBlog(rss(item("old")));
  await account.followedBy(await peer.actor("bob"));
  expect(await add()).toMatchObject({ url, username: "blog", title: "Blog", failures: 0 });
  serve(
    rss(
      item("new", "<description>For @blog #tag &lt;b&gt;now&lt;/b&gt;</description>"),
      item("old"),
    ),
  );
  expect(await check()).toMatchObject({ new_entries: 1 });
  expect(await check()).toMatchObject({ new_entries: 0 });
  const [{ object }, ...more] = peer.receivedOfType("Create");
  expect(more).toEqual([]);
  expect(object.content).toMatch(
    /^<p><strong>new<\/strong><\/p><p>For @blog #tag now<\/p><p><a href="https:\/\/peer.example\/new"/,
  );
  expect(object.tag ?? []).toEqual([]);
});

test("the cron checks soon after a feed is added, then every half hour, with conditional requests", async () => {
  const { server, peer, serve, add, titles } = await startBlog("");
  const headers = { ETag: '"one"', "Last-Modified": "Mon, 01 Jun 2026 00:00:00 GMT" };
  serve(rss(), { headers });
  await add();
  serve(null, { status: 304 });
  await server.cron();
  const { headers: asked } = peer.requests.at(-1);
  expect([asked.get("If-None-Match"), asked.get("If-Modified-Since")]).toEqual(
    Object.values(headers),
  );
  advanceClock(60 * MINUTE);
  await server.cron();
  serve(rss(item("new")));
  advanceClock(29 * MINUTE);
  await server.cron();
  expect(peer.requests).toHaveLength(3);
  advanceClock(2 * MINUTE);
  await server.cron();
  expect(await titles()).toEqual(["new"]);
});

test("a feed that starts failing shows why, and loses nothing once it is back", async () => {
  const { server, serve, add, check, titles } = await startBlog(rss(item("old")));
  await add();
  serve("Down", { status: 503 });
  await server.cron();
  serve(rss(item("new"), item("old")).slice(0, -30));
  await check();
  expect((await server.admin.get("/feeds")).items).toMatchObject([
    { failures: 2, last_error: expect.stringContaining("cut short") },
  ]);
  serve(rss(item("new"), item("old")));
  expect(await check()).toMatchObject({ failures: 0, last_error: null });
  expect(await titles()).toEqual(["new"]);
});

test("what is no feed is refused with the cause, and nothing is stored", async () => {
  const { server, serve, add } = await startBlog("");
  const refusal = (fields) =>
    server.admin.refusal("POST", "/feeds", { url, username: "blog", ...fields });
  const page =
    '<!doctype html><html><link rel="alternate" type="application/atom+xml" href="/atom">';
  for (const [body, init, status, cause] of [
    [page, {}, 422, "web page, whose feed is at https://peer.example/atom"],
    ["", {}, 422, "it is empty"],
    ['{"a": 1}', {}, 422, "no JSON Feed version"],
    ['{"a": ', {}, 422, "cannot be read as a feed"],
    ["Gone", { status: 404 }, 422, "answered 404"],
    [rss(" ".repeat(8 * MIB)), {}, 413, "8 MiB"],
  ]) {
    serve(body, init);
    expect(await refusal()).toEqual({ status, error: expect.stringContaining(cause) });
  }
  expect((await refusal({ url: "peer.example/feed" })).status).toBe(422);
  expect((await refusal({ username: "nobody" })).status).toBe(404);
  expect((await server.admin.get("/feeds")).items).toEqual([]);
  serve(rss());
  await add();
  expect((await refusal()).status).toBe(409);
});

test("200 new entries in a feed of nearly 8 MiB are each posted once, in order and within the limits", async () => {
  const body = `<description>${"Some words. ".repeat(160)}</description>`;
  const old = Array.from({ length: 3800 }, (_, index) => item(`old${index}`, body));
  const names = Array.from({ length: 200 }, (_, index) => `new${index}`);
  const { server, serve, add, check, titles } = await startBlog(rss(...old));
  const [adding] = await server.measure(add);
  expect(adding.rowsWritten).toBeLessThan(10);
  const feed = rss(...names.map((name) => item(name, body)).reverse(), ...old);
  expect(feed.length).toBeGreaterThan(7.5 * MIB);
  serve(feed);
  await check();
  expect(await titles()).toEqual(names);
});

test("checks at the same time, and tasks that come twice, post an entry once", async () => {
  const { server, serve, add, check, titles } = await startBlog(rss());
  await add();
  serve(rss(item("b"), item("a")));
  server.faults.transit = (messages) => [...messages, ...messages];
  await Promise.all([check(), check(), server.cron()]);
  await settle();
  expect(await titles()).toEqual(["a", "b"]);
});

test("a check that was cut off reads only the start, and the next one reads the rest", async () => {
  const { server, serve, add, check, titles } = await startBlog(rss());
  await add();
  serve(rss(...Array.from({ length: 30 }, (_, index) => item(`n${index}`))));
  let failures = 1;
  server.mayLogErrors = true;
  server.faults.db = (statements) => statements.join().includes("feed_marks") && failures-- > 0;
  await server.cron();
  expect(await titles()).toHaveLength(25);
  await check();
  expect(await titles()).toHaveLength(30);
});

test("a feed rests while its account is suspended, and ends with its removal or the account's", async () => {
  const { server, peer, add } = await startBlog(rss());
  const { id } = await add();
  await server.admin.delete(`/feeds/${id}`);
  expect((await server.admin.refusal("POST", `/feeds/${id}/check`)).status).toBe(404);
  expect((await server.admin.refusal("DELETE", `/feeds/${id}`)).status).toBe(404);
  await add();
  await server.admin.patch("/accounts/blog", { suspended: true });
  await server.cron();
  expect(peer.requests).toHaveLength(2);
  await server.admin.delete("/accounts/blog");
  expect(await server.rows("SELECT * FROM feed_marks")).toEqual([]);
});

test("legacy encodings are read in the Worker's runtime", async () => {
  const { serve, add, check, titles } = await startBlog(rss());
  await add();
  const cases = [
    ["Café €", "Caf\xe9 \x80", "", ""],
    ["日本", "\x93\xfa\x96\x7b", "Shift_JIS", "iso-8859-1"],
    ["Да", "\xc4\xe0", "koi8-r", "windows-1251"],
    ["Нет", "\xee\xc5\xd4", "koi8-r", "utf-8"],
    ["日", "\x1b$BF|\x1b(B", "ISO-2022-JP", ""],
    ["Zoë", "Zo\xc3\xab", "ISO-8859-1", "iso-8859-1"],
    ["Noël \ufffd", "No\xc3\xabl \xe2\x80", "UTF-8", ""],
  ];
  for (const [, title, declared, sent] of cases) {
    const xml = rss(`<item><title>${title}</title></item>`).replace(
      "?>",
      ` encoding="${declared}"?>`,
    );
    const bytes = Uint8Array.from(xml, (character) => character.charCodeAt(0));
    serve(bytes, { headers: { "Content-Type": `text/xml; charset=${sent}` } });
    await check();
  }
  expect(await titles()).toEqual(cases.map(([title]) => title));
});
