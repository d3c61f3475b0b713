import { expect, test } from "vitest";
import { startScene } from "../support/server/index.ts";

const unsigned = (url) => new Request(url, { headers: { Accept: "application/activity+json" } });

test("a followers-only or direct post is served only to a signed request from its audience", async () => {
  const { server, peer, alice, bob: follower } = await startScene();
  const [mentioned, stranger] = [await peer.actor("carol"), await peer.actor("dave")];
  await alice.followedBy(follower);
  const posts = {};
  for (const visibility of ["public", "unlisted", "private", "direct"]) {
    posts[visibility] = await alice.publish(`@${mentioned.handle} ${visibility}`, { visibility });
  }
  await alice.post(`/api/v1/statuses/${posts.private.id}/pin`);

  const readers = [
    [unsigned, ["public", "unlisted"]],
    [(url) => stranger.get(url), ["public", "unlisted"]],
    [(url) => follower.get(url, { key: stranger }), ["public", "unlisted"]],
    // Without the host, another server could use a request that was made to it.
    [(url) => follower.get(url, { covers: ["(request-target)", "date"] }), ["public", "unlisted"]],
    [
      (url) => follower.get(url, { scheme: "rfc9421", covers: ["@method", "@path"] }),
      ["public", "unlisted"],
    ],
    [(url) => follower.get(url), ["public", "unlisted", "private"]],
    [(url) => follower.get(url, { scheme: "rfc9421" }), ["public", "unlisted", "private"]],
    [(url) => mentioned.get(url), ["public", "unlisted", "private", "direct"]],
  ];
  for (const [request, visible] of readers) {
    const get = async (url) => server.fetch(await request(url));
    const outbox = await (await get(`${alice.uri}/outbox?cursor=first`)).text();
    const featured = await (await get(`${alice.uri}/featured`)).text();
    expect(featured.includes(posts.private.uri)).toBe(visible.includes("private"));
    for (const [visibility, { uri, url }] of Object.entries(posts)) {
      const status = visible.includes(visibility) ? 200 : 404;
      for (const address of [uri, url, `${uri}/activity`])
        expect((await get(address)).status, `${visibility} ${address}`).toBe(status);
      expect(outbox.includes(uri), visibility).toBe(status === 200);
    }
  }
  expect((await server.document(`${alice.uri}/outbox`)).totalItems).toBe(2);
});

test("a deleted public post is a Tombstone, and a deleted private one gives nothing away", async () => {
  const { server, alice } = await startScene();
  const open = await alice.publish("Open");
  const closed = await alice.publish("Closed", { visibility: "private" });
  for (const { id } of [open, closed]) await alice.delete(`/api/v1/statuses/${id}`);
  const gone = await server.fetch(unsigned(open.uri));
  expect([gone.status, await gone.json()]).toMatchObject([
    410,
    { id: open.uri, type: "Tombstone", formerType: "Note" },
  ]);
  expect((await server.fetch(unsigned(`${open.uri}/activity`))).status).toBe(410);
  expect((await server.fetch(unsigned(closed.uri))).status).toBe(404);
});

test("AUTHORIZED_FETCH guards objects and collections, and leaves keys open", async () => {
  const { server, peer, alice, bob } = await startScene({ vars: { AUTHORIZED_FETCH: "TRUE" } });
  const other = await peer.actor("carol");
  const { uri } = await alice.publish("Hello");
  const collections = ["outbox", "outbox?cursor=first", "followers", "following", "featured"];
  for (const url of [
    uri,
    `${uri}/activity`,
    ...collections.map((name) => `${alice.uri}/${name}`),
  ]) {
    expect((await server.fetch(unsigned(url))).status, url).toBe(401);
    expect((await server.fetch(await bob.get(url, { key: other }))).status, url).toBe(401);
    expect((await server.fetch(await bob.get(url))).status, url).toBe(200);
  }
  for (const url of [alice.uri, "/actor"])
    expect((await server.document(url)).publicKey).toBeDefined();
});

test("a key with a document of its own, as GoToSocial's, signs fetches", async () => {
  const { server, peer, alice, bob } = await startScene({ vars: { AUTHORIZED_FETCH: "true" } });
  const publicKey = { ...bob.document.publicKey, id: `${bob.id}/main-key` };
  Object.defineProperty(bob, "keyId", { value: publicKey.id });
  peer.serve(bob.id, { ...bob.document, publicKey });
  peer.serve(publicKey.id, { id: bob.id, type: "Person", preferredUsername: "bob", publicKey });
  const forged = await bob.get(`${alice.uri}/outbox`, { key: await peer.actor("mallory") });
  expect((await server.fetch(forged)).status).toBe(401);
  expect((await server.kv.list()).keys).toEqual([]);
  expect((await server.fetch(await bob.get(`${alice.uri}/outbox`))).status).toBe(200);
  const [again] = await server.measure(async () =>
    server.fetch(await bob.get(`${alice.uri}/outbox`)),
  );
  expect(again).toMatchObject({ fetched: [], kvWrites: 0 });
});

test("our own fetches are signed, with their query, in the scheme that the peer takes", async () => {
  const { peer, alice, bob } = await startScene();
  Object.assign(peer, { requireSignedFetch: true, requireSignedQuery: true });
  expect((await alice.resolve(bob.note({ id: `${peer.origin}/?p=1` }).id)).content).toBe(
    "<p>Hello</p>",
  );
  expect(peer.rejected).toEqual([]);
  peer.accepts = ["rfc9421"];
  expect((await alice.resolve(bob.note().id)).content).toBe("<p>Hello</p>");
});
