import { expect, test } from "vitest";
import { CONTEXT, PUBLIC } from "../support/peer/index.ts";
import {
  advanceClock,
  mention,
  snapshot,
  startPeer,
  startScene,
  world,
} from "../support/server/index.ts";

const HOUR = 3_600_000;

async function scene() {
  const cast = await startScene();
  const { alice, bob } = cast;
  const create = (content = "Hello") =>
    bob.activity("Create", bob.note({ content, ...mention(alice) }));
  const mentions = async () => (await alice.notifications()).map(({ status }) => status.content);
  return { ...cast, create, mentions };
}

test("each kind of signature is taken, at each inbox", async () => {
  const { server, alice, bob, create, mentions } = await scene();
  const courier = await startPeer("https://courier.example").actor("courier");
  await server.receive(bob, create("cavage"));
  await server.receive(bob, create("rfc9421"), { scheme: "rfc9421", inbox: alice.inbox });
  await server.receive(courier, await bob.ldSign(create("ld")), {
    inbox: `${server.origin}/actor/inbox`,
  });
  await server.receive(courier, await bob.prove(create("proof")), { scheme: "none" });
  await server.receive(courier, await bob.ldSign(await bob.prove(create("both"))));
  expect(await mentions()).toEqual(["both", "proof", "ld", "rfc9421", "cavage"]);
});

test("a sender's new keys are picked up, and its old ones stop working", async () => {
  const { server, bob, create, mentions } = await scene();
  await server.receive(bob, create("first"));
  const withOldKey = await bob.request(server.inbox, create("old key"));
  await bob.rotateKey();
  await server.receive(bob, create("second"));
  expect((await server.fetch(withOldKey)).status).toBe(401);
  await bob.rotateKey();
  await server.receive(bob, await bob.prove(create("third")), { scheme: "none" });
  expect(await mentions()).toEqual(["third", "second", "first"]);
});

test("what is unsigned, forged, stale or malformed is refused, and stores nothing", async () => {
  const { server, peer, bob, create } = await scene();
  const mallory = await peer.actor("mallory");
  const outsider = await startPeer("https://other.example").actor("mallory");
  const send = (actor, body, options?) => actor.request(server.inbox, body, options);
  const tampered = (signed) => ({ ...signed, object: { ...signed.object, content: "Changed" } });
  const withBody = async (request, body) =>
    new Request(await request, { body: JSON.stringify(body) });
  const withHeader = async (request, name, value) => {
    const copy = new Request(await request);
    copy.headers.set(name, value);
    return copy;
  };
  const nested = `{"type":"Like","actor":"${bob.id}","object":${"[".repeat(70)}${"]".repeat(70)}}`;
  const ownContext = `${peer.origin}/context`;
  peer.serve(ownContext, { "@context": { mood: "https://example.com/mood" } });
  const cases = {
    unsigned: [401, send(bob, create(), { scheme: "none" })],
    "by the wrong key": [401, send(bob, create(), { key: mallory })],
    "by the wrong key, RFC 9421": [401, send(bob, create(), { key: mallory, scheme: "rfc9421" })],
    "by a neighbour": [401, send(mallory, create())],
    "by another server": [401, send(outsider, create())],
    stale: [401, send(bob, create(), { date: new Date(Date.now() - 2 * HOUR) })],
    "stale, RFC 9421": [
      401,
      send(bob, create(), { date: new Date(Date.now() - 2 * HOUR), scheme: "rfc9421" }),
    ],
    "from the future": [401, send(bob, create(), { date: new Date(Date.now() + 2 * HOUR) })],
    "with another body": [401, withBody(send(bob, create()), create())],
    "with another body, RFC 9421": [
      401,
      withBody(send(bob, create(), { scheme: "rfc9421" }), create()),
    ],
    "not covering the body": [
      401,
      send(bob, create(), { covers: ["(request-target)", "host", "date"] }),
    ],
    "not covering the body, RFC 9421": [
      401,
      send(bob, create(), { scheme: "rfc9421", covers: ["@method", "@target-uri"] }),
    ],
    expired: [
      401,
      send(bob, create(), { scheme: "rfc9421", expires: new Date(Date.now() - 2000) }),
    ],
    "with no date in its Date": [401, withHeader(send(bob, create()), "Date", "soon")],
    "with a garbled signature": [
      401,
      withHeader(
        send(bob, create()),
        "Signature",
        `keyId="${bob.keyId}",headers="date",signature="%"`,
      ),
    ],
    "with a broken LD signature": [401, send(outsider, tampered(await bob.ldSign(create())))],
    "with a broken proof": [401, send(outsider, tampered(await bob.prove(create())))],
    "with a broken LD signature and a context of its own": [
      401,
      send(outsider, {
        ...tampered(await bob.ldSign(create())),
        "@context": [...CONTEXT, ownContext],
      }),
    ],
    "with another's LD signature": [401, send(mallory, await mallory.ldSign(create()))],
    "with another's proof": [401, send(mallory, await mallory.prove(create()))],
    "in a local account's name": [
      401,
      send(bob, { ...create(), actor: `${server.origin}/users/alice` }),
    ],
    "not JSON": [400, send(bob, "{nope")],
    empty: [400, send(bob, "")],
    "a list": [400, send(bob, "[]")],
    "without an actor": [400, send(bob, { ...create(), actor: undefined })],
    "without a type": [400, send(bob, { ...create(), type: undefined })],
    "without an object": [400, send(bob, { ...create(), object: undefined })],
    "nested too deep": [400, send(bob, nested)],
    "too large": [413, send(bob, create("x".repeat(1024 * 1024)))],
  };
  const before = await snapshot(server);
  for (const [name, [status, request]] of Object.entries(cases)) {
    const response = await server.fetch(await request);
    expect([response.status, await response.json()], name).toMatchObject([
      status,
      { error: expect.any(String) },
    ]);
  }
  expect(await snapshot(server)).toEqual(before);
  expect((await server.kv.list()).keys).toEqual([]);
});

test("a forwarder cannot change what an LD signature vouches for by renaming terms", async () => {
  const { server, peer, bob, create, mentions } = await scene();
  const signed = await bob.ldSign(create("True"));
  const renamed = {
    ...signed,
    "@context": [
      ...signed["@context"],
      { content: null, text: "https://www.w3.org/ns/activitystreams#content" },
    ],
    object: { ...signed.object, content: "False", text: "True" },
  };
  await server.receive(await peer.actor("mallory"), renamed);
  expect(await mentions()).toEqual(["True"]);
});

test("a forwarder cannot add a member to what a proof vouches for by calling it a proof", async () => {
  const { server, peer, bob } = await scene();
  const proved = await bob.prove(bob.activity("Create", bob.note({ to: [], cc: [] })));
  const context = [...CONTEXT, { bto: "https://w3id.org/security#proof" }];
  const widened = { ...proved, "@context": context, bto: PUBLIC };
  const mallory = await peer.actor("mallory");
  expect((await server.fetch(await mallory.request(server.inbox, widened))).status).toBe(401);
});

test("a context that is not bundled is fetched once, and kept when its signature holds", async () => {
  const { server, peer, bob, create, mentions } = await scene();
  const url = `${peer.origin}/context`;
  peer.serve(url, { "@context": { mood: "https://example.com/mood" } });
  for (const content of ["first", "second"]) {
    const signed = { ...(await bob.ldSign(create(content))), "@context": [...CONTEXT, url] };
    await server.receive(bob, signed, { scheme: "none" });
  }
  expect(await mentions()).toEqual(["second", "first"]);
  expect(peer.requests.filter((request) => request.url === url)).toHaveLength(1);
});

test("a signature's `created` may be as old as its date", async () => {
  const { server, bob, create } = await scene();
  const date = new Date(Date.now() - HOUR / 2);
  const request = await bob.request(server.inbox, create(), { date });
  request.headers.append("Signature", `created=${Math.floor(date.getTime() / 1000)}`);
  expect((await server.fetch(request)).status).toBe(202);
});

test("a fetched document speaks only for its own host, however it spells its id", async () => {
  const { server, alice, bob } = await scene();
  const other = startPeer("https://other.example");
  const mallory = await other.actor("mallory");
  const { id } = await alice.resolve(bob.id);
  const url = `${other.origin}/document`;
  for (const victim of [bob.id, alice.uri]) {
    for (const spelling of [
      { id: victim },
      { "as:id": victim },
      { id: [], "@id": victim },
      { id: { href: url, "@value": victim } },
    ]) {
      other.serve(url, { ...mallory.document, id: undefined, name: "False", ...spelling });
      await alice.resolve(url);
      await server.receive(
        mallory,
        mallory.activity("Create", mallory.note(mention({ uri: url }))),
      );
      expect(await server.rows("SELECT uri FROM actors WHERE name = 'False'")).toEqual([]);
    }
  }
  expect((await alice.get(`/api/v1/accounts/${id}`)).username).toBe("bob");

  const note = { ...bob.note(), id: `${bob.id}/invented` };
  other.serve(url, bob.activity("Create", note, { id: `ap://${bob.peer.host}/create` }));
  expect(await alice.resolve(url)).toBeUndefined();
});

test("a redirect to one of our own documents changes nothing here", async () => {
  const { server, peer, alice, bob } = await scene();
  const { uri } = await alice.publish("Mine");
  const ours = () =>
    Promise.all(
      ["actors WHERE host IS NULL", "posts"].map((rows) => server.rows(`SELECT * FROM ${rows}`)),
    );
  const before = await ours();
  const url = `${peer.origin}/elsewhere`;
  for (const target of [uri, alice.uri]) {
    peer.route(url, () => Response.redirect(target));
    await server.receive(bob, bob.activity("Update", url));
    await alice.resolve(url);
  }
  expect(await ours()).toEqual(before);
});

test("while the sender's key is out of reach or storage is down, the answer is 503", async () => {
  const { server, peer, bob, create, mentions } = await scene();
  server.mayLogErrors = true;
  const activity = create();
  const status = async () => (await server.fetch(await bob.request(server.inbox, activity))).status;
  const before = await snapshot(server);

  for (const failing of [500, 429]) {
    const restore = peer.route(bob.id, () => new Response(null, { status: failing }));
    expect(await status()).toBe(503);
    restore();
  }
  world().hosts.delete(peer.host);
  expect(await status()).toBe(503);
  world().hosts.set(peer.host, peer.fetch);
  server.faults.db = () => true;
  expect(await status()).toBe(503);
  expect(await snapshot(server)).toEqual(before);

  server.faults.db = (statements) => statements.some((sql) => sql.includes("INSERT INTO posts"));
  expect(await status()).toBe(503);
  expect(await server.rows("SELECT * FROM notifications")).toEqual([]);
  Object.assign(server.faults, { db: undefined, kv: true, queue: true });
  expect(await status()).toBe(202);
  expect(await mentions()).toEqual(["Hello"]);
});

test("a known sender's activity needs no fetch, no KV and no queue", async () => {
  const { server, bob, create } = await scene();
  await server.receive(bob, create());
  expect(await server.measure(() => server.receive(bob, create()))).toMatchObject([
    { fetched: [], kvReads: 0, kvWrites: 0, messages: [], queries: 3 },
  ]);
});

test("the Delete of an actor that is gone is taken, and purges only once its server confirms it", async () => {
  const { server, peer, alice, bob } = await scene();
  const mallory = await peer.actor("mallory");
  await alice.followedBy(bob);
  const followers = async () => (await server.document(`${alice.uri}/followers`)).totalItems;
  const unverifiable = () =>
    bob.request(server.inbox, bob.activity("Delete", bob.id), { key: mallory });

  expect((await server.fetch(await unverifiable())).status).toBe(401);
  expect(await followers()).toBe(1);
  peer.route(bob.id, () => new Response(null, { status: 410 }));
  expect((await server.fetch(await unverifiable())).status).toBe(202);
  expect(await followers()).toBe(0);

  peer.route(mallory.id, () => new Response(null, { status: 410 }));
  await server.receive(mallory, mallory.activity("Delete", mallory.id));
  advanceClock(HOUR);
  expect(
    (await server.fetch(await mallory.request(server.inbox, mallory.activity("Follow", alice.uri))))
      .status,
  ).toBe(401);
});

test("an inbox of nobody is 404", async () => {
  const { server, bob, create } = await scene();
  expect(
    (await server.fetch(await bob.request(`${server.origin}/users/nobody/inbox`, create()))).status,
  ).toBe(404);
});
