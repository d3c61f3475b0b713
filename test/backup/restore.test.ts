import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { rss } from "../feeds/samples.ts";
import { bytes, png, wav } from "../support/sample-media.ts";
import { advanceClock, form, startPeer, startServer } from "../support/server/index.ts";
import { contentsOf, dump, exportAll, pageOf, restoreAll, successorOf } from "./support.ts";

const HOUR = 3_600_000;

async function livedIn(options = {}) {
  const server = await startServer(options);
  const peer = startPeer();
  const bob = await peer.actor("bob");
  const alice = await server.createAccount("alice", { note: "Zoë \u{1F426} '\"\\" });
  const carol = await server.createAccount("carol");
  await alice.followedBy(bob);
  await alice.follow(bob);
  await carol.follow(alice);
  const picture = await alice.upload(png());
  const status = await alice.publish("A #picture", { media_ids: [picture.id] });
  await carol.publish("@alice Nice", { in_reply_to_id: status.id });
  await carol.publish("@alice Psst", { visibility: "direct" });
  await carol.post(`/api/v1/statuses/${status.id}/reblog`);
  await server.receive(bob, bob.activity("Like", status.uri));
  // Its id is lower than that of the post which it boosts.
  const long = { published: "2020-01-01T00:00:00Z", to: ["as:Public"] };
  await server.receive(bob, bob.activity("Announce", status.uri, long));
  await server.receive(bob, bob.activity("Create", bob.note({ inReplyTo: status.uri })));
  await server.receive(bob, bob.activity("Flag", [alice.uri, status.uri]));
  await server.admin.post("/blocks", { domain: "spam.example" });
  await server.admin.post("/emojis", form({ shortcode: "bird", image: png(2, 2) }));
  return { server, peer, bob, alice, picture, status };
}

async function small() {
  const server = await startServer();
  await (await server.createAccount("alice")).publish("Hello");
  return { server, pages: await exportAll(server), fresh: await successorOf(server) };
}

async function checksumAt(server, url: string) {
  const response = await server.fetch(url);
  expect(response.status).toBe(200);
  return createHash("sha256")
    .update(await response.bytes())
    .digest("hex");
}

test("a restored server has the same rows, keys and files, and federates on", async () => {
  const { server, peer, alice, picture } = await livedIn();
  const pages = await exportAll(server);
  const fresh = await successorOf(server);
  const { total } = contentsOf(pages[0]);
  expect(await restoreAll(fresh, pages)).toEqual({ next: null, done: total, total });

  const rows = await dump(fresh);
  expect(rows).toEqual(await dump(server));
  expect(rows.posts[0]).toMatchObject({ replies_count: 2, boosts_count: 2, likes_count: 1 });
  for (const url of [alice.uri, "/actor", `${alice.uri}/followers`, `${alice.uri}/outbox`]) {
    expect(await fresh.document(url)).toEqual(await server.document(url));
  }
  expect(await checksumAt(fresh, picture.url)).toBe(await checksumAt(server, picture.url));

  Object.assign(alice, { server: fresh });
  const status = await alice.publish("I am back");
  expect(peer.receivedOfType("Create").at(-1).object.id).toBe(status.uri);
  expect(await dump(await restoredFrom(fresh))).toEqual(await dump(fresh));
});

async function restoredFrom(server, options = {}) {
  const pages = await exportAll(server);
  const fresh = await successorOf(server, options);
  await restoreAll(fresh, pages);
  return fresh;
}

test.each([
  { from: false, to: true, store: "r2" },
  { from: true, to: false, store: "kv" },
])("a file of the largest size is restored into $store", async ({ from, to, store }) => {
  const server = await startServer({ r2: from });
  const alice = await server.createAccount("alice");
  const perSecond = wav(2).length - wav(1).length;
  const sound = await alice.upload(wav(Math.floor((16 * 1024 * 1024 - 100) / perSecond)));
  const fresh = await restoredFrom(server, { r2: to });
  const [row] = await fresh.rows("SELECT store, size FROM media");
  expect(row.store).toBe(store);
  expect(row.size).toBeGreaterThan(15.9 * 1024 * 1024);
  expect(await checksumAt(fresh, sound.url)).toBe(await checksumAt(server, sound.url));
});

test("long tables and very large rows are cut into pages, and come back exactly", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const domains = Array.from({ length: 1000 }, (_, n) => `host${n}.example`);
  await server.admin.post("/blocks/import", domains.join("\n"));
  for (const text of ["one", "two", "three"]) await alice.publish(text);
  await server.rows("UPDATE posts SET content = ?", '"\n\u0000é\\'.repeat(250_000));

  const pages = (await exportAll(server)).map(contentsOf);
  const lengths = (name) => pages.filter(({ table }) => table === name).map((p) => p.rows.length);
  expect(lengths("domain_blocks")).toEqual([200, 200, 200, 200, 200]);
  expect(lengths("posts")).toEqual([1, 1, 1]);
  const digest = (rows) => createHash("sha256").update(JSON.stringify(rows)).digest("hex");
  expect(digest(await dump(await restoredFrom(server)))).toBe(digest(await dump(server)));
});

test("unfinished deliveries and poll endings are finished by the restored server", async () => {
  const { server, peer, alice } = await livedIn();
  const recover = peer.route("/inbox", () => new Response("Busy", { status: 503 }));
  const failed = await alice.publish("Failed");
  server.faults.queue = true;
  const unsent = await alice.publish("Unsent", { poll: { options: ["a", "b"], expires_in: 3600 } });
  const fresh = await restoredFrom(server);
  recover();
  advanceClock(2 * HOUR);
  await fresh.cron();
  const created = peer.receivedOfType("Create").map(({ object }) => object.id);
  expect(created).toEqual(expect.arrayContaining([failed.uri, unsent.uri]));
  Object.assign(alice, { server: fresh });
  expect((await alice.notifications())[0]).toMatchObject({ type: "poll" });
});

test("writes during an export cost nothing that was there before, and leave the counts right", async () => {
  const { server, peer, alice, status } = await livedIn();
  const before = await server.rows("SELECT id FROM posts");
  const pages = await exportAll(server, async ({ table }) => {
    if (table !== "accounts") return;
    const late = await peer.actor("late");
    await alice.followedBy(late);
    await server.receive(late, late.activity("Like", status.uri));
    await server.receive(late, late.activity("Create", late.note({ inReplyTo: status.uri })));
  });
  const fresh = await successorOf(server);
  await restoreAll(fresh, pages);
  expect(await fresh.rows("SELECT id FROM posts")).toEqual(before);
  expect(await fresh.rows("PRAGMA foreign_key_check")).toEqual([]);
  expect((await fresh.document(`${alice.uri}/followers`)).totalItems).toBe(2);
  expect(await fresh.stranger.get(`/api/v1/statuses/${status.id}`)).toMatchObject({
    favourites_count: 1,
    replies_count: 2,
  });
});

test("a change that reached only the later tables of a backup leaves nothing wrong for good", async () => {
  const { server, peer, alice, bob, status } = await livedIn();
  const setAvatar = (avatar) =>
    alice.patch("/api/v1/accounts/update_credentials", form({ avatar }));
  await setAvatar(png(3, 3));
  peer.route("/feed", () => new Response(rss()));
  const feed = await server.admin.post("/feeds", { url: `${peer.origin}/feed`, username: "alice" });
  const [conversation] = await alice.get("/api/v1/conversations");
  let late = null;
  const meanwhile = {
    domain_blocks: () => server.admin.post("/blocks", { domain: new URL(bob.id).host }),
    feeds: () => server.admin.delete(`/feeds/${feed.id}`),
    async posts() {
      await setAvatar(png(5, 5));
      late = await alice.upload(png());
      const reply = { in_reply_to_id: conversation.last_status.id, media_ids: [late.id] };
      await alice.publish("@carol Yes?", { ...reply, visibility: "direct" });
    },
  };
  const pages = await exportAll(server, async ({ table }) => meanwhile[table]?.());
  const fresh = await successorOf(server);
  await restoreAll(fresh, pages);
  Object.assign(alice, { server: fresh });

  expect(await alice.get("/api/v1/conversations")).toMatchObject([
    { last_status: { id: conversation.last_status.id } },
  ]);
  const { icon } = await fresh.document(alice.uri);
  expect(await checksumAt(fresh, icon.url)).toBe(await checksumAt(server, icon.url));
  expect((await fresh.fetch(late.url)).status).toBe(404);
  const { descendants } = await alice.get(`/api/v1/statuses/${status.id}/context`);
  expect(descendants.map(({ account }) => account.username)).toContain("bob");
  expect((await fresh.admin.get("/feeds")).items).toEqual([]);
});

test("a restore resumes after a failure, and a repeated page changes nothing", async () => {
  const { server, pages, fresh } = await small();
  fresh.mayLogErrors = true;
  for (const page of pages.slice(0, 2)) await fresh.admin.post("/restore", page);
  fresh.faults.db = (statements) =>
    statements.some((sql) => sql.includes("ON CONFLICT DO NOTHING"));
  expect((await fresh.admin.refusal("POST", "/restore", pages[2])).status).toBe(503);
  fresh.faults.db = undefined;
  fresh.restart();

  expect(await fresh.admin.get("/restore")).toMatchObject({ state: "restoring", next: 3 });
  expect(await fresh.admin.post("/restore", pages[1])).toMatchObject({ next: 3 });
  const twice = [pages[2], pages[2]].map((page) => fresh.admin.post("/restore", page));
  expect(await Promise.all(twice)).toMatchObject([{ next: 4 }, { next: 4 }]);
  await restoreAll(fresh, pages);
  expect(await fresh.admin.post("/restore", pages.at(-1))).toMatchObject({ next: null });
  expect(await dump(fresh)).toEqual(await dump(server));
  expect(await fresh.admin.get("/restore")).toMatchObject({ state: "in-use" });
});

test("a half-restored server answers 503 and does no work, until it is finished or abandoned", async () => {
  const { server, bob, alice } = await livedIn();
  const pages = await exportAll(server);
  const fresh = await successorOf(server);
  for (const page of pages.slice(0, -1)) await fresh.admin.post("/restore", page);

  const answers = [
    await fresh.fetch(alice.uri, { headers: { Accept: "application/activity+json" } }),
    await fresh.fetch(await bob.request(fresh.inbox, bob.activity("Create", bob.note()))),
    await fresh.admin.request("POST", "/accounts", { username: "eve" }),
    await fresh.admin.request("GET", "/backup"),
    await fresh.fetch("/health"),
  ];
  expect(answers.map(({ status }) => status)).toEqual([503, 503, 503, 503, 503]);
  const before = await dump(fresh);
  advanceClock(1000 * HOUR);
  await fresh.cron();
  expect(await dump(fresh)).toEqual(before);

  const other = await exportAll(server);
  expect(await fresh.admin.refusal("POST", "/restore", other[0])).toEqual({
    status: 409,
    error: expect.stringContaining("from another backup"),
  });
  await fresh.admin.delete("/restore");
  expect(Object.values(await dump(fresh)).flat()).toEqual([]);
  await restoreAll(fresh, other);
  expect(await dump(fresh)).toEqual(await dump(server));
});

test("what strangers left on a new server gives way, the instance actor's keys too", async () => {
  const { server, bob } = await livedIn();
  const pages = await exportAll(server);
  const fresh = await successorOf(server);
  expect((await fresh.document("/actor")).publicKey).not.toEqual(
    (await server.document("/actor")).publicKey,
  );
  await fresh.receive(bob, bob.activity("Create", bob.note()));
  expect(await fresh.admin.get("/restore")).toMatchObject({ state: "empty", next: 1 });
  await restoreAll(fresh, pages);
  expect(await fresh.document("/actor")).toEqual(await server.document("/actor"));
  expect(await dump(fresh)).toEqual(await dump(server));
});

test("a server that is not empty is refused, and cannot be emptied", async () => {
  const { server, pages, fresh } = await small();
  await fresh.admin.post("/blocks", { domain: "spam.example" });
  for (const [target, cause] of [
    [server, "accounts"],
    [fresh, "domain blocks"],
  ]) {
    const before = await dump(target);
    expect(await target.admin.refusal("POST", "/restore", pages[0])).toEqual({
      status: 409,
      error: expect.stringContaining(`not empty: it has ${cause}`),
    });
    expect((await target.admin.refusal("POST", "/restore", pages[1])).status).toBe(422);
    expect((await target.admin.refusal("DELETE", "/restore")).status).toBe(409);
    expect(await dump(target)).toEqual(before);
  }
});

test("a newer, foreign or damaged backup is refused with the cause", async () => {
  const { server, pages, fresh } = await small();
  const [manifest, second] = pages.map(contentsOf);
  const refuses = async (page, cause: string) =>
    expect(await fresh.admin.refusal("POST", "/restore", page)).toEqual({
      status: 422,
      error: expect.stringContaining(cause),
    });

  await refuses(pageOf(manifest, 2), "format version 2, which is newer");
  await refuses(pageOf({ ...manifest, migrations: ["0099_x.sql"] }), "newer Fedge");
  await refuses(
    pageOf({ ...manifest, origin: "https://a.example" }),
    "ORIGIN to https://a.example",
  );
  await refuses(pageOf({ ...manifest, handle_host: "a.example" }), "HANDLE_HOST to a.example");
  await refuses(pageOf({ number: 1 }), "is damaged");
  await refuses("", "not a page of a Fedge backup");
  await refuses(pages[1], "begins with page 1");
  expect(await fresh.admin.get("/restore")).toMatchObject({ state: "empty" });

  await fresh.admin.post("/restore", pages[0]);
  await refuses(pages[1].slice(0, -9), "Page 2 of the backup is damaged");
  await refuses(pages[1].with(-9, 33), "changed or cut short");
  await refuses(pages[2], "Page 2 is missing");
  await refuses((await exportAll(server))[1], "from another backup");
  await refuses(pageOf({ ...second, cursor: "other" }), "does not follow from page 1");
  await refuses(pageOf({ ...second, table: "sqlite_master" }), "the table sqlite_master");
  await refuses(pageOf({ ...second, columns: ['id") --'] }), "the column");
  await refuses(pageOf({ ...second, rows: [[1]] }), "do not fit its columns");
  await refuses(pageOf({ ...second, rows: [second.columns.map(() => null)] }), "does not fit");
  await restoreAll(fresh, pages);
  expect(await dump(fresh)).toEqual(await dump(server));
});

test("a damaged file is refused, and one that the store has lost is named in the export", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  await alice.upload(png());
  const lost = new URL((await alice.upload(png())).url).pathname.slice(1);
  await server.kv.delete(lost);
  const pages = await exportAll(server);
  expect(contentsOf(pages.at(-1)).warning).toContain(lost.replace("media/", ""));

  const fresh = await successorOf(server);
  for (const page of pages.slice(0, -2)) await fresh.admin.post("/restore", page);
  expect((await fresh.admin.refusal("POST", "/restore", bytes(pages.at(-2), [0]))).error).toContain(
    `Page ${pages.length - 1} of the backup is damaged`,
  );
  expect((await fresh.kv.list()).keys).toEqual([]);
  await restoreAll(fresh, pages);
  expect((await fresh.kv.list()).keys).toHaveLength(1);
});

test("a backup needs the admin token, and a cursor of its own", async () => {
  const server = await startServer();
  for (const [method, path] of [
    ["GET", "backup"],
    ["POST", "restore"],
    ["DELETE", "restore"],
  ]) {
    expect((await server.stranger.refusal(method, `/api/admin/${path}`)).status).toBe(401);
  }
  expect((await server.admin.refusal("GET", "/backup?cursor=nonsense")).status).toBe(422);
});

test("dashboard sessions stay with their server", async () => {
  const server = await startServer();
  const fresh = await successorOf(server);
  await server.createAccount("alice");
  await fresh.admin.get("/restore");
  await server.rows("INSERT INTO settings VALUES ('session:old', '1')");
  await fresh.rows("INSERT INTO settings VALUES ('session:new', '1')");
  await restoreAll(fresh, await exportAll(server));
  expect(await fresh.rows("SELECT name FROM settings WHERE name GLOB 'session:*'")).toEqual([
    { name: "session:new" },
  ]);
});
