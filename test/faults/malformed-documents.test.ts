import * as fc from "fast-check";
import { expect, test } from "vitest";
import { contentsOf, exportAll, pageOf, successorOf } from "../backup/support.ts";
import { atom, item, rss } from "../feeds/samples.ts";
import { fresh, listen, RECEIVER, register } from "../notify/support.ts";
import { damage, damaged, garbled } from "../support/damage.ts";
import { PUBLIC } from "../support/peer/index.ts";
import { startScene, startServer, world } from "../support/server/index.ts";
import { PATTERNS } from "../validation/fixtures.ts";

const MIB = 1024 * 1024;
const runs = (numRuns) => ({ seed: 6, numRuns, endOnFailure: true });

/** Posts `body`, and expects one of the statuses. A refusal must name its cause. */
async function expectAnswer(client, path, body, statuses) {
  const response = await client.request("POST", path, body, { "Content-Type": "application/json" });
  const { error } = await response.json();
  expect(statuses, `${path}: ${error}`).toContain(response.status);
  if (!response.ok) expect(error).toMatch(/\w/);
}

test("a damaged notification is judged by the validator, the inbox, the bridge and the outbox", async () => {
  const { server } = await startScene({ vars: { NOTIFY: "open" } });
  const service = await register(server, undefined, { announce_as: "alice" });
  listen(RECEIVER);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...PATTERNS), damage, async (pattern, changes) => {
      const document = damaged(fresh(pattern, { summary: "Good" }), changes);
      await expectAnswer(server.stranger, "/api/validate", document, [200]);
      await expectAnswer(service, "/notify/inbox", document, [201, 400, 403, 409]);
    }),
    runs(100),
  );
  await fc.assert(
    fc.asyncProperty(garbled(JSON.stringify(fresh("request-review"))), async (bytes) => {
      await expectAnswer(server.stranger, "/api/validate", bytes, [200, 400]);
      await expectAnswer(server.stranger, "/notify/inbox", bytes, [201, 400, 409]);
      await expectAnswer(server.admin, "/notify/outbox", bytes, [202, 400, 409, 422]);
    }),
    runs(30),
  );
});

test("a damaged client-to-server activity is taken or refused, and what is stored can be read", async () => {
  const { server, alice, bob } = await startScene();
  const { uri } = await alice.publish("Hello");
  const object = {
    type: "Event",
    name: "Tea",
    content: "<p>At four</p>",
    contentMap: { en: "At four" },
    startTime: "2030-01-01T16:00:00Z",
    location: { type: "Place", name: "Home", latitude: 1 },
    attachment: [{ type: "Image", url: "https://peer.example/a.png" }],
    tag: [{ type: "Hashtag", name: "#tea" }],
    source: { content: "At four", mediaType: "text/markdown" },
    to: [PUBLIC],
  };
  const documents = [
    object,
    {
      type: "Question",
      content: "Tea?",
      endTime: "2030-01-01T00:00:00Z",
      oneOf: [{ name: "A" }, { name: "B" }],
    },
    { type: "Update", object: { ...object, id: uri } },
    { type: "Like", object: uri, bcc: [bob.id] },
    { type: "Undo", object: { type: "Like", object: uri } },
  ];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...documents), damage, (document, changes) =>
      expectAnswer(alice, `${alice.uri}/outbox`, damaged(document, changes), [201, 403, 404, 422]),
    ),
    runs(120),
  );
  await alice.home();
  await alice.get(`${alice.uri}/outbox?cursor=first`);
  expect((await server.fetch("/@alice")).status).toBe(200);
});

test("a garbled list is imported or refused", async () => {
  const { server } = await startScene();
  const lists = {
    "/blocks/import":
      '#domain,#severity,#public_comment\na.example,suspend,"Spam, mostly"\nbücher.example\n',
    // Only bad handles, which are read like any other but start no look-up.
    "/accounts/alice/following/import": 'Account address,Show boosts\n"bob",true\ncarol,false\n',
  };
  for (const [path, text] of Object.entries(lists)) {
    await fc.assert(
      fc.asyncProperty(garbled(text), (bytes) =>
        expectAnswer(server.admin, path, bytes, [200, 202, 400, 422]),
      ),
      runs(50),
    );
  }
});

test("a garbled feed is added or refused, and its entries are posted without a fault", async () => {
  const { server } = await startScene();
  let body: string | Uint8Array = rss();
  world().hosts.set("blog.example", async () => new Response(body));
  const { id } = await server.admin.post("/feeds", {
    url: "https://blog.example/",
    username: "alice",
  });
  const feeds = [
    rss(item("a", "<description>&lt;p&gt;Tea&lt;/p&gt;</description>")),
    atom('<entry><id>a</id><title>Tea</title><link xml:base="/a/" href="b"/></entry>'),
    '{"version":"https://jsonfeed.org/version/1.1","items":[{"id":"a","title":"Tea","url":"/a"}]}',
  ];
  await fc.assert(
    fc.asyncProperty(fc.oneof(...feeds.map(garbled)), async (bytes) => {
      body = bytes;
      const feed = { url: `https://blog.example/${crypto.randomUUID()}`, username: "alice" };
      await expectAnswer(server.admin, "/feeds", feed, [201, 422]);
      await expectAnswer(server.admin, `/feeds/${id}/check`, {}, [200]);
    }),
    runs(50),
  );
});

test("a damaged page of a backup is taken or refused, even with a checksum that fits", async () => {
  const { server, alice } = await startScene();
  await alice.publish("Hello");
  const pages = (await exportAll(server)).map(contentsOf);
  const successor = await successorOf(server);
  await successor.admin.post("/restore", pageOf(pages[0]));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...pages.slice(1)), damage, async (page, changes) => {
      const { next: number } = await successor.admin.get("/restore");
      const link = { backup: page.backup, number, cursor: pages[0].next, next: pages[0].next };
      const { table, columns, rows } = page;
      const contents = { ...page, ...link, ...damaged({ table, columns, rows }, changes) };
      await expectAnswer(successor.admin, "/restore", pageOf(contents), [200, 422]);
    }),
    runs(60),
  );
});

test("each reader refuses a body past its limit", async () => {
  const server = await startServer({ vars: { NOTIFY: "open" } });
  const alice = await server.createAccount("alice");
  for (const [client, path, mebibytes] of [
    [server.stranger, "/api/validate", 1],
    [server.stranger, "/notify/inbox", 1],
    [server.admin, "/notify/outbox", 1],
    [alice, `${alice.uri}/outbox`, 1],
    [server.admin, "/blocks/import", 8],
    [server.admin, "/accounts/alice/following/import", 8],
    [server.admin, "/restore", 17],
  ]) {
    await expectAnswer(client, path, new Uint8Array(mebibytes * MIB + 1).fill(32), [413]);
  }
});
