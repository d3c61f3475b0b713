import { expect, test } from "vitest";
import {
  advanceClock,
  settle,
  startPeer,
  startScene,
  startServer,
} from "../support/server/index.ts";

test("a remote follower is accepted, and gets each post signed three ways", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const peer = startPeer();
  const follow = await alice.followedBy(await peer.actor("bob"));
  expect(peer.receivedOfType("Accept")).toMatchObject([
    { actor: alice.uri, object: { id: follow.id } },
  ]);

  const status = await alice.publish("Hello");
  const [create] = peer.receivedOfType("Create");
  expect(create.object).toMatchObject({ id: status.uri, content: "<p>Hello</p>" });
  expect(peer.received.at(-1)).toMatchObject({ inbox: peer.sharedInbox, scheme: "cavage" });
  expect(await peer.verifyLdSignature(create)).toBe(true);
  expect(await peer.verifyProof(create)).toBe(true);
});

const followerCount = async (server, { uri }) =>
  (await server.document(`${uri}/followers`)).totalItems;
const relationship = async (account, { id }) =>
  (await account.get(`/api/v1/accounts/relationships?id[]=${id}`))[0];

test("the same Follow, even fifty times at once, is accepted once", async () => {
  const { server, peer, alice, bob } = await startScene();
  const follow = bob.activity("Follow", alice.uri);
  const requests = await Promise.all(
    Array.from({ length: 50 }, () => bob.request(server.inbox, follow)),
  );
  const responses = await Promise.all(requests.map((request) => server.fetch(request)));
  await settle();
  expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([202]));
  expect(await followerCount(server, alice)).toBe(1);
  expect(peer.receivedOfType("Accept")).toHaveLength(1);
  expect(await alice.notifications()).toMatchObject([{ type: "follow" }]);
});

test("an Undo ends a follow, whether it embeds the Follow or names it, but only the follower's own", async () => {
  const { server, peer, alice, bob } = await startScene();
  const mallory = await peer.actor("mallory");
  for (const object of [
    (follow) => follow,
    (follow) => follow.id,
    (follow) => ({ ...follow, id: undefined }),
  ]) {
    const follow = await alice.followedBy(bob);
    await server.receive(mallory, mallory.activity("Undo", object(follow)));
    expect(await followerCount(server, alice)).toBe(1);
    await server.receive(bob, bob.activity("Undo", object(follow)));
    await server.receive(bob, follow);
    expect(await followerCount(server, alice)).toBe(0);
  }
  expect(await alice.notifications()).toEqual([]);
});

test("a late Undo of an earlier Follow does not end the present one", async () => {
  const { server, peer, alice, bob } = await startScene();
  const first = await alice.followedBy(bob);
  const second = await alice.followedBy(bob);
  await server.receive(bob, bob.activity("Undo", first));
  expect(await followerCount(server, alice)).toBe(1);
  expect(peer.receivedOfType("Accept").map(({ object }) => object.id)).toEqual([
    first.id,
    second.id,
  ]);
});

test("a locked account approves or rejects each request, and sends nothing until then", async () => {
  const { server, peer, alice, bob } = await startScene({}, { locked: true });
  const asked = [await alice.followedBy(bob), await alice.followedBy(await peer.actor("carol"))];
  await alice.publish("Before");
  expect(peer.received).toEqual([]);
  expect(await followerCount(server, alice)).toBe(0);

  const [carols, bobs] = await alice.get("/api/v1/follow_requests");
  expect(await alice.post(`/api/v1/follow_requests/${bobs.id}/authorize`)).toMatchObject({
    followed_by: true,
  });
  expect(await alice.post(`/api/v1/follow_requests/${carols.id}/reject`)).toMatchObject({
    followed_by: false,
  });
  expect(peer.received.map(({ activity }) => [activity.type, activity.object.id])).toEqual([
    ["Accept", asked[0].id],
    ["Reject", asked[1].id],
  ]);
  expect(await alice.get("/api/v1/follow_requests")).toEqual([]);
  expect(await followerCount(server, alice)).toBe(1);
  expect(
    (await alice.refusal("POST", `/api/v1/follow_requests/${carols.id}/authorize`)).status,
  ).toBe(404);
});

test("our Follow waits for the followee's own Accept, and ends with a Reject or either's Undo", async () => {
  const { server, peer, alice, bob } = await startScene();
  const mallory = await peer.actor("mallory");
  const account = await alice.resolve(bob.handle);
  const ask = async () => {
    expect(await alice.post(`/api/v1/accounts/${account.id}/follow`)).toMatchObject({
      following: false,
      requested: true,
    });
    return peer.receivedOfType("Follow").at(-1);
  };

  const first = await ask();
  await server.receive(mallory, mallory.activity("Accept", first));
  expect(await relationship(alice, account)).toMatchObject({ following: false });
  await server.receive(bob, bob.activity("Accept", first.id));
  expect(await relationship(alice, account)).toMatchObject({ following: true, requested: false });
  await server.receive(bob, bob.activity("Reject", first));
  expect(await relationship(alice, account)).toMatchObject({ following: false, requested: false });

  const second = await ask();
  await server.receive(bob, bob.activity("Reject", first));
  await server.receive(bob, bob.activity("Accept", { ...second, id: undefined }));
  await server.receive(bob, bob.activity("Create", bob.note()));
  expect(await alice.home()).toHaveLength(1);
  await alice.post(`/api/v1/accounts/${account.id}/unfollow`);
  expect(peer.receivedOfType("Undo")).toMatchObject([
    { object: { id: second.id, type: "Follow", object: bob.id } },
  ]);
  expect(await alice.home()).toEqual([]);

  const accept = bob.activity("Accept", await ask());
  await server.receive(bob, accept);
  await server.receive(bob, bob.activity("Undo", accept));
  expect(await relationship(alice, account)).toMatchObject({ following: false, requested: false });
});

test("local accounts follow each other without a fetch", async () => {
  const { server, alice } = await startScene();
  const reader = await server.createAccount("reader");
  await reader.follow(alice);
  await alice.publish("For followers", { visibility: "private" });
  expect(await reader.home()).toMatchObject([{ content: "<p>For followers</p>" }]);
  expect(server.costs.flatMap(({ fetched }) => fetched)).toEqual([]);
});

test("a Block ends both follows and keeps posts from the blocked, until it is undone", async () => {
  const { server, alice, bob } = await startScene();
  const account = await alice.follow(bob);
  await alice.followedBy(bob);
  const note = await alice.resolve(bob.note().id);
  const block = bob.activity("Block", alice.uri);
  await server.receive(bob, block);
  expect(await relationship(alice, account)).toMatchObject({
    blocked_by: true,
    following: false,
    followed_by: false,
  });
  expect((await alice.refusal("GET", `/api/v1/statuses/${note.id}`)).status).toBe(404);
  await server.receive(bob, bob.activity("Undo", block));
  await server.receive(bob, block);
  expect(await relationship(alice, account)).toMatchObject({ blocked_by: false });
});

test("a Move is followed only once the target names the old account", async () => {
  const { server, peer, alice, bob } = await startScene();
  const newHome = startPeer("https://new.example");
  const moved = await newHome.actor("bob");
  const old = await alice.follow(bob);
  const move = () => server.receive(bob, bob.activity("Move", bob.id, { target: moved.id }));

  await move();
  expect(newHome.received).toEqual([]);
  expect(await relationship(alice, old)).toMatchObject({ following: true });
  moved.update({ alsoKnownAs: [bob.id] });
  await move();
  expect(newHome.receivedOfType("Follow")).toMatchObject([{ actor: alice.uri, object: moved.id }]);
  expect(peer.receivedOfType("Undo")).toHaveLength(1);
  expect(await relationship(alice, old)).toMatchObject({ following: false });
});

test("the id of an ended follow is a repeat at first, and a new request an hour later", async () => {
  const { server, alice, bob } = await startScene();
  const count = async () => (await server.document(`${alice.uri}/followers`)).totalItems;
  const follow = await alice.followedBy(bob);
  const overtaken = bob.activity("Follow", alice.uri);
  for (const undone of [follow, overtaken]) await server.receive(bob, bob.activity("Undo", undone));
  await server.cron();
  await server.receive(bob, follow);
  expect(await count()).toBe(0);

  advanceClock(61 * 60_000);
  await server.cron();
  await server.receive(bob, overtaken);
  expect(await count()).toBe(0);
  await server.receive(bob, follow);
  expect(await count()).toBe(1);
  await server.receive(bob, bob.activity("Undo", follow));
  expect(await count()).toBe(0);
});

test("an Accept of a new Follow counts even under the id of an earlier Accept", async () => {
  const { server, peer, alice, bob } = await startScene();
  const { id } = await alice.resolve(bob.id);
  for (const _time of [1, 2]) {
    await alice.post(`/api/v1/accounts/${id}/follow`);
    const request = peer.receivedOfType("Follow").at(-1);
    await server.receive(
      bob,
      bob.activity("Accept", request, { id: `${bob.id}#accepts/follows/` }),
    );
    expect(await alice.get(`/api/v1/accounts/relationships?id=${id}`)).toMatchObject([
      { following: true },
    ]);
    await alice.post(`/api/v1/accounts/${id}/unfollow`);
  }
});

test("an account is followed at any of its paths, with its name in any case", async () => {
  const { server, peer } = await startScene();
  const { uri } = await server.createAccount("Carol");
  for (const [index, path] of ["/users/carol", "/@CAROL", "/groups/Carol"].entries()) {
    const actor = await peer.actor(`reader${index}`);
    await server.receive(actor, actor.activity("Follow", server.origin + path));
  }
  expect(peer.receivedOfType("Accept").map(({ actor }) => actor)).toEqual([uri, uri, uri]);
});

test("each of Misskey's unfollows counts once, though all have the same id", async () => {
  const { server, alice, bob } = await startScene();
  const count = async () => (await server.document(`${alice.uri}/followers`)).totalItems;
  const id = `${bob.peer.origin}/follows/9abc/9def`;
  const undo = (published) =>
    bob.activity("Undo", bob.activity("Follow", alice.uri, { id }), {
      id: `${id}/undo`,
      published,
    });
  await alice.followedBy(bob);
  await server.receive(bob, undo("2025-01-01T10:00:00Z"));
  await alice.followedBy(bob);
  await server.receive(bob, undo("2025-01-01T10:00:00Z"));
  expect(await count()).toBe(1);
  await server.receive(bob, undo("2025-01-01T10:05:00Z"));
  expect(await count()).toBe(0);
});
