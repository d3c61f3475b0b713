import { expect, test } from "vitest";
import { png } from "../../support/sample-media.ts";
import { form, startPeer, startServer } from "../../support/server/index.ts";
import { pagesFrom, select, texts, visit } from "./visit.ts";

const WORDS = ".post .prose";

test("an empty server's front page points to the dashboard", async () => {
  const server = await startServer({ vars: { SITE_NAME: "A <b> site" } });
  const empty = await visit(server, "/");
  expect(await texts(empty, "h1")).toEqual(["A &lt;b&gt; site"]);
  expect(await select(empty, "main a[href='/admin']")).toHaveLength(1);
  await server.createAccount("news");
  expect(await select(await visit(server, "/"), "main a[href='/admin']")).toEqual([]);
});

test("public posts appear everywhere, unlisted ones only with their account, others nowhere", async () => {
  const server = await startServer();
  const news = await server.createAccount("news");
  const posts = {};
  for (const visibility of ["public", "unlisted", "private", "direct"]) {
    posts[visibility] = await news.publish(`is-${visibility} #Été`, { visibility });
  }
  await news.post(`/api/v1/statuses/${posts.private.id}/pin`);
  const shownAt = async (path) => [
    ...new Set((await visit(server, path)).match(/(?<=is-)[a-z]+/g)),
  ];
  for (const path of ["/", "/tags/été"]) expect(await shownAt(path)).toEqual(["public"]);
  for (const path of ["/@news", "/@NEWS/", "/@news?show=replies", "/@news.atom"]) {
    expect(await shownAt(path)).toEqual(["unlisted", "public"]);
  }
  expect(await select(await visit(server, posts.unlisted.url), "meta[name=robots]")).toHaveLength(
    1,
  );
  expect(await select(await visit(server, posts.public.url), "meta[name=robots]")).toEqual([]);
  await visit(server, posts.private.url, 404);
  await visit(server, posts.direct.url, 404);
});

test("a profile shows its fields, its pins first, and emoji in text only", async () => {
  const server = await startServer();
  await server.admin.post("/emojis", form({ shortcode: "leaf", image: png() }));
  const news = await server.createAccount("news", { display_name: "News :leaf: <i>" });
  await news.patch("/api/v1/accounts/update_credentials", {
    fields_attributes: [{ name: "Site", value: "https://site.example/:leaf:/x" }],
  });
  const first = await news.publish(":leaf: `:leaf:` [a](https://a.example/:leaf:)", {
    content_type: "text/markdown",
  });
  await news.publish("Second");
  await news.post(`/api/v1/statuses/${first.id}/pin`);

  const html = await visit(server, "/@news");
  expect(await texts(html, "h1")).toEqual(["News  &lt;i&gt;"]);
  expect(await select(html, "h1 img.emoji")).toMatchObject([{ alt: ":leaf:" }]);
  expect(await select(html, ".facts a")).toMatchObject([
    { href: "https://site.example/:leaf:/x", rel: expect.stringMatching(/^me /) },
  ]);
  expect(await texts(html, ".post-label")).toEqual(["Pinned"]);
  expect(await texts(html, WORDS)).toEqual([" :leaf: a", "Second"]);
  expect(await select(html, `${WORDS} img`)).toHaveLength(1);
  expect(await select(html, `${WORDS} a`)).toMatchObject([{ href: "https://a.example/:leaf:" }]);
  expect((await select(html, "link[rel=alternate]")).map(({ href }) => href)).toEqual([
    news.uri,
    `${server.origin}/@news.atom`,
  ]);
});

test("every list of posts pages both ways, and a full profile costs few queries", async () => {
  const server = await startServer();
  const news = await server.createAccount("news");
  const all = [];
  for (let n = 0; n < 41; n++) all.unshift((await news.publish(`${n} #log`)) && `${n} #log`);
  for (const path of ["/", "/@news", "/@news?show=replies", "/tags/log"]) {
    const pages = await pagesFrom(server, path, WORDS);
    expect(pages.map(({ items }) => items.length)).toEqual([20, 20, 1]);
    expect(pages.flatMap(({ items }) => items)).toEqual(all);
    const back = await pagesFrom(server, pages[2].path, WORDS, "prev");
    expect(back.toReversed().flatMap(({ items }) => items)).toEqual(all);
  }
  expect(await texts(await visit(server, "/@news?max_id=x'"), WORDS)).toEqual(all.slice(0, 20));
  const [cost] = await server.measure(() => visit(server, "/@news"));
  expect(cost.queries).toBeLessThanOrEqual(4);
  expect(cost.rowsRead).toBeLessThan(80);
  expect(cost).toMatchObject({ rowsWritten: 0, kvReads: 0, fetched: [] });
});

test("followers and following are listed in pages, without pending ones", async () => {
  const server = await startServer();
  const news = await server.createAccount("news");
  const locked = await server.createAccount("locked", { locked: true });
  const peer = startPeer();
  for (let n = 0; n < 41; n++) await news.followedBy(await peer.actor(`reader${n}`));
  await locked.follow(news);
  await news.follow(locked);
  const pages = await pagesFrom(server, "/@news/followers", ".people .handle");
  expect(pages.map(({ items }) => items.length)).toEqual([40, 2]);
  expect(pages[1].items.at(-1)).toBe("@reader0@peer.example");
  const listed = async (path) => texts(await visit(server, path), ".people .handle");
  expect(await listed("/@locked/following")).toEqual(["@news@fedge.example"]);
  expect(await listed("/@locked/followers")).toEqual([]);
});

test("an account that is not discoverable is neither listed nor indexed", async () => {
  const server = await startServer();
  await server.createAccount("loud");
  const quiet = await server.createAccount("quiet");
  await quiet.patch("/api/v1/accounts/update_credentials", { discoverable: false });
  for (const path of ["/", "/directory"]) {
    expect(await texts(await visit(server, path), ".people .name")).toEqual(["loud"]);
  }
  expect(await select(await visit(server, "/@quiet"), "meta[name=robots]")).toHaveLength(1);
  expect(await select(await visit(server, "/@loud"), "meta[name=robots]")).toEqual([]);
});

test("suspended, deleted and unknown accounts show nothing, and say why", async () => {
  const server = await startServer();
  const post = await (await server.createAccount("news")).publish("The words #tag");
  const expectAll = async (status, reason) => {
    for (const rest of ["", ".atom", "/followers", "/following", "/follow", `/${post.id}`]) {
      expect(await visit(server, `/@news${rest}`, status)).toContain(reason);
    }
    for (const path of ["/", "/tags/tag", "/directory"]) {
      expect(await visit(server, path)).not.toContain("@news");
    }
  };
  await server.admin.patch("/accounts/news", { suspended: true });
  await expectAll(403, "is suspended");
  await server.admin.request("DELETE", "/accounts/news");
  await expectAll(410, "has been deleted");
  await visit(server, "/@nobody", 404);
  await visit(server, "/tags/%3Cb%3E", 404);
});

test("a memorial and a moved account say so, and offer no follow form", async () => {
  const server = await startServer();
  await server.createAccount("kept");
  await server.createAccount("moved");
  expect(await select(await visit(server, "/@kept"), "form")).toHaveLength(1);
  await server.admin.patch("/accounts/kept", { memorial: true });
  const home = "https://peer.example/users/news";
  await server.rows("UPDATE actors SET moved_to = ? WHERE username = 'moved'", home);
  const [kept, moved] = [await visit(server, "/@kept"), await visit(server, "/@moved")];
  expect(kept).toContain("In memoriam");
  expect(await select(moved, ".notice a")).toMatchObject([{ href: home }]);
  expect(await select(kept + moved, "form")).toEqual([]);
});

test("a group's page shows its threads, credited to their authors, and how to join", async () => {
  const server = await startServer();
  const group = await server.createAccount("hedges", { type: "Group" });
  const member = await startPeer().actor("member");
  const topic = member.note({ content: "<p>Topic</p>" });
  for (const note of [topic, member.note({ content: "<p>Answer</p>", inReplyTo: topic.id })]) {
    await group.post(`/api/v1/statuses/${(await group.resolve(note.id)).id}/reblog`);
  }
  await group.resolve(member.note({ content: "<p>Not shared</p>", inReplyTo: topic.id }).id);
  const html = await visit(server, "/groups/hedges");
  expect(await texts(html, ".join h2")).toEqual(["How to join"]);
  expect(await texts(html, ".join code")).toEqual(["@hedges@fedge.example"]);
  expect(await texts(html, WORDS)).toEqual(["Topic"]);
  expect(await texts(html, ".post .handle")).toEqual(["@member@peer.example"]);
  const [{ href }] = await select(html, ".post-time");
  expect(await texts(await visit(server, href), WORDS)).toEqual(["Topic", "Answer"]);

  await server.createAccount("news");
  expect((await server.fetch("/groups/news")).headers.get("Location")).toBe("/@news");
});
