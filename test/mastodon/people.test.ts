import { describe, expect, test } from "vitest";
import { advanceClock, startPeer } from "../support/server/index.ts";
import { accts, community, ids, walk } from "./support.ts";

describe("relationships", () => {
  test("followers are listed page by page, and one can be removed", async () => {
    const { alice, bob, carol } = await community("alice", "bob", "carol");
    for (const [one, other] of [
      [bob, alice],
      [carol, alice],
      [carol, bob],
    ])
      await one.follow(other);
    const followers = `/api/v1/accounts/${alice.id}/followers?limit=1`;
    expect(accts(await walk(bob, followers))).toEqual(["carol", "bob"]);
    expect(accts(await bob.get(`/api/v1/accounts/${carol.id}/following`))).toEqual([
      "bob",
      "alice",
    ]);
    expect(await carol.get(`/api/v1/accounts/familiar_followers?id[]=${alice.id}`)).toMatchObject([
      { id: alice.id, accounts: [{ acct: "bob" }] },
    ]);
    await alice.post(`/api/v1/accounts/${bob.id}/remove_from_followers`);
    expect(accts(await walk(bob, followers))).toEqual(["carol"]);
    await alice.post(`/api/v1/accounts/${bob.id}/block`);
    expect(await bob.get(followers)).toEqual([]);
  });

  test("a block and its undoing reach the other server", async () => {
    const { alice } = await community("alice");
    const peer = startPeer();
    const bob = await peer.actor("bob");
    const { id } = await alice.follow(bob);
    expect(await alice.post(`/api/v1/accounts/${id}/block`)).toMatchObject({
      blocking: true,
      following: false,
    });
    expect(accts(await alice.get("/api/v1/blocks"))).toEqual(["bob@peer.example"]);
    await alice.post(`/api/v1/accounts/${id}/unblock`);
    expect(peer.receivedOfType("Block")).toMatchObject([{ object: bob.id }]);
    expect(peer.receivedOfType("Undo").at(-1)).toMatchObject({ object: { type: "Block" } });
  });

  test("a mute hides posts, and notifications if asked, until it runs out", async () => {
    const { alice, bob } = await community("alice", "bob");
    await alice.follow(bob);
    await bob.publish("Hello @alice");
    const seen = async () => [
      (await alice.home()).length,
      (await alice.notifications()).length,
      (await alice.get("/api/v1/mutes")).length,
    ];
    await alice.post(`/api/v1/accounts/${bob.id}/mute`, { notifications: false });
    expect(await seen()).toEqual([0, 1, 1]);
    await alice.post(`/api/v1/accounts/${bob.id}/mute`, { duration: "60" });
    expect(await seen()).toEqual([0, 0, 1]);
    advanceClock(61_000);
    expect(await seen()).toEqual([1, 1, 0]);
  });

  test("with a suspended account can still be ended", async () => {
    const { server, alice, bob, carol } = await community("alice", "bob", "carol");
    const act = (one, action) => one.post(`/api/v1/accounts/${bob.id}/${action}`);
    await act(alice, "follow");
    await act(alice, "mute");
    await act(carol, "block");
    await server.admin.patch("/accounts/bob", { suspended: true });
    expect((await act(alice, "unfollow")).following).toBe(false);
    expect((await act(alice, "unmute")).muting).toBe(false);
    expect((await act(carol, "unblock")).blocking).toBe(false);
  });
});

test("an account that has moved shows where to", async () => {
  const { server, alice } = await community("alice");
  const peer = startPeer();
  const old = await peer.actor("old");
  const moved = await peer.actor("new", { alsoKnownAs: [old.id] });
  const { id } = await alice.resolve(old.id);
  await server.receive(old, old.activity("Move", old.id, { target: moved.id }));
  for (const path of [id, "lookup?acct=old@peer.example"]) {
    expect((await alice.get(`/api/v1/accounts/${path}`)).moved.acct).toBe("new@peer.example");
  }
});

test("a report is forwarded only when asked, and never names the reporter", async () => {
  const { alice } = await community("alice");
  const peer = startPeer();
  const bob = await peer.actor("bob");
  const note = bob.note();
  const status = await alice.resolve(note.id);
  const report = { account_id: status.account.id, status_ids: [status.id], comment: "Spam" };
  expect(await alice.post("/api/v1/reports/", report)).toMatchObject({
    forwarded: false,
    status_ids: [status.id],
  });
  expect(peer.receivedOfType("Flag")).toEqual([]);
  await alice.post("/api/v1/reports", { ...report, forward: "1" });
  expect(peer.receivedOfType("Flag")).toMatchObject([
    { actor: "https://fedge.example/actor", object: [bob.id, note.id], content: "Spam" },
  ]);
});

test("peers are the hosts of the stored actors, each once", async () => {
  const { alice } = await community("alice");
  for (const origin of ["https://a.example", "https://a.example.example", "https://b.example"]) {
    const peer = startPeer(origin);
    for (const name of ["one", "two"])
      await alice.resolve((await peer.actor(name, { endpoints: undefined })).id);
  }
  expect((await alice.get("/api/v1/instance/peers")).sort()).toEqual([
    "a.example",
    "a.example.example",
    "b.example",
  ]);
});

describe("search", () => {
  const search = (client, q, more = "") =>
    client.get(`/api/v2/search?q=${encodeURIComponent(q)}&${more}`);

  test("finds accounts by how their handle or name begins, the likeliest first", async () => {
    const { server, alice, annie } = await community("alice", "anna", "annie", "ann", "joanna");
    await server.createAccount("zed", { display_name: "Annual report" });
    await alice.resolve((await startPeer().actor("anna")).id);
    await alice.follow(annie);
    const found = async (q, more?) => accts((await search(alice, q, more)).accounts);
    expect(await found("@ANN")).toEqual(["ann", "annie", "anna", "zed", "anna@peer.example"]);
    expect(await found("ann", "limit=2&offset=2")).toEqual(["anna", "zed"]);
    expect(await found("anna@pe")).toEqual(["anna@peer.example"]);
    expect(await found("anna@fedge.example")).toEqual(["anna"]);
    expect(await found("ann", "type=hashtags")).toEqual([]);
    expect(await found("%")).toEqual([]);
    expect(accts(await alice.get("/api/v1/accounts/search?q=ann&following=true"))).toEqual([
      "annie",
    ]);
    expect(accts((await search(server.stranger, "jo")).accounts)).toEqual(["joanna"]);
  });

  test("finds hashtags that are in public use", async () => {
    const { alice } = await community("alice");
    await alice.publish("#Hedges #hedgerow #willow");
    await alice.publish("#hedges #hedgehog", { visibility: "private" });
    expect((await search(alice, "#Hedge")).hashtags.map(({ name }) => name)).toEqual([
      "hedgerow",
      "hedges",
    ]);
  });

  test("finds a private post by its page's address, for those who may see it", async () => {
    const { server, alice, carol } = await community("alice", "carol");
    const bob = await startPeer().actor("bob");
    await alice.follow(bob);
    const url = "https://peer.example/@bob/1";
    const note = bob.note({ url, to: [bob.followers], cc: [] });
    await server.receive(bob, bob.activity("Create", note));
    expect((await search(alice, url)).statuses).toMatchObject([{ uri: note.id }]);
    expect((await search(carol, url)).statuses).toEqual([]);
  });

  test("asks other servers only for someone signed in", async () => {
    const { server, alice } = await community("alice");
    const { handle } = await startPeer().actor("bob");
    expect((await search(server.stranger, handle, "resolve=true")).accounts).toEqual([]);
    expect((await alice.refusal("GET", `/api/v1/accounts/lookup?acct=${handle}`)).status).toBe(404);
    expect(accts((await search(alice, handle, "resolve=true")).accounts)).toEqual([handle]);
  });
});

describe("notifications", () => {
  test("can be filtered, counted, dismissed and cleared", async () => {
    const { alice, bob, carol } = await community("alice", "bob", "carol");
    const { id } = await alice.publish("Hello");
    await bob.follow(alice);
    await bob.post(`/api/v1/statuses/${id}/favourite`);
    await carol.post(`/api/v1/statuses/${id}/reblog`);
    await carol.publish("@alice hello");
    const types = async (query = "") =>
      (await walk(alice, `/api/v1/notifications?limit=1&${query}`)).map(({ type }) => type);
    expect(await types()).toEqual(["mention", "reblog", "favourite", "follow"]);
    expect(await types("types[]=mention&types[]=quote")).toEqual(["mention"]);
    expect(await types("exclude_types[]=mention&exclude_types[]=follow")).toEqual([
      "reblog",
      "favourite",
    ]);
    expect(await types(`account_id=${bob.id}`)).toEqual(["favourite", "follow"]);

    const [mention, reblog] = await alice.notifications();
    await alice.post("/api/v1/markers", { notifications: { last_read_id: reblog.id } });
    expect(await alice.get("/api/v1/notifications/unread_count")).toEqual({ count: 1 });
    const path = `/api/v1/notifications/${mention.id}`;
    expect(await alice.get(path)).toEqual(mention);
    expect((await bob.refusal("GET", path)).status).toBe(404);
    expect((await bob.refusal("POST", `${path}/dismiss`)).status).toBe(404);
    await alice.post(`${path}/dismiss`);
    expect(await types()).toEqual(["reblog", "favourite", "follow"]);
    await alice.post("/api/v1/notifications/clear");
    expect(await types()).toEqual([]);
  });

  test("tell a subscriber of posts and their continuations, not of answers to others", async () => {
    const { alice, bob, carol } = await community("alice", "bob", "carol");
    await alice.post(`/api/v1/accounts/${bob.id}/follow`, { notify: true });
    const first = await bob.publish("One");
    const second = await bob.publish("Two", { in_reply_to_id: first.id });
    await bob.publish("Re", { in_reply_to_id: (await carol.publish("Hi")).id });
    expect(ids((await alice.notifications()).map(({ status }) => status))).toEqual(
      ids([second, first]),
    );
  });

  test("stop for a whole thread that is muted", async () => {
    const { alice, bob } = await community("alice", "bob");
    const top = await alice.publish("Top");
    const first = await bob.publish("One", { in_reply_to_id: top.id });
    const second = await bob.publish("Two", { in_reply_to_id: top.id });
    await alice.post("/api/v1/notifications/clear");
    expect((await alice.post(`/api/v1/statuses/${first.id}/mute`)).muted).toBe(true);
    const third = await bob.publish("@alice three", { in_reply_to_id: second.id });
    await bob.post(`/api/v1/statuses/${top.id}/favourite`);
    expect(await alice.notifications()).toEqual([]);
    expect((await alice.post(`/api/v1/statuses/${third.id}/unmute`)).muted).toBe(false);
    const fourth = await bob.publish("@alice four", { in_reply_to_id: first.id });
    expect(ids((await alice.notifications()).map(({ status }) => status))).toEqual([fourth.id]);
  });
});
