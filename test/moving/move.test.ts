import { expect, test } from "vitest";
import { png } from "../support/sample-media.ts";
import { advanceClock, form, startPeer, startServer } from "../support/server/index.ts";

async function followingOf(account) {
  const response = await account.server.admin.request(
    "GET",
    `/accounts/${account.username}/following/export`,
  );
  return (await response.text())
    .split("\n")
    .slice(1, -1)
    .map((row) => row.split(",")[0]);
}

test("an account that names its old self as an alias takes in its followers", async () => {
  const server = await startServer();
  const [alice, carol] = [await server.createAccount("alice"), await server.createAccount("carol")];
  const old = await startPeer().actor("alice");
  await carol.follow(old);

  const aliases = [`@${old.handle}`, old.id];
  expect(await server.admin.put("/accounts/alice/aliases", { aliases })).toMatchObject({
    aliases: [old.id],
  });
  expect([(await server.document(alice.uri)).alsoKnownAs].flat()).toEqual([old.id]);
  await server.receive(old, old.activity("Move", old.id, { target: alice.uri }));
  expect(await followingOf(carol)).toEqual(["alice@fedge.example"]);

  for (const [alias, cause] of [
    ["nobody@peer.example", "answered 404"],
    ["two words", "neither a handle"],
    [alice.uri, "its own alias"],
  ]) {
    const refusal = await server.admin.refusal("PUT", "/accounts/alice/aliases", {
      aliases: [alias],
    });
    expect(refusal).toEqual({ status: 422, error: expect.stringContaining(cause) });
  }
  expect((await server.admin.get("/accounts/alice/aliases")).aliases).toEqual([old.id]);
});

test("an account moves only once the target names it, and then all its followers go", async () => {
  const server = await startServer();
  const [alice, carol] = [await server.createAccount("alice"), await server.createAccount("carol")];
  const [peer, home] = [startPeer(), startPeer("https://new.example")];
  await alice.followedBy(await peer.actor("bob"));
  await carol.follow(alice);
  const target = await home.actor("alice");
  const move = { target: target.handle };
  expect(await server.admin.refusal("POST", "/accounts/alice/move", move)).toEqual({
    status: 422,
    error: expect.stringContaining(`does not name ${alice.uri} as an alias`),
  });

  target.update({ alsoKnownAs: [alice.uri] });
  await server.admin.post("/accounts/alice/move", move);
  expect(peer.receivedOfType("Move")).toMatchObject([
    { actor: alice.uri, object: alice.uri, target: target.id },
  ]);
  expect((await server.document(alice.uri)).movedTo).toBe(target.id);
  expect(home.receivedOfType("Follow")).toMatchObject([{ actor: carol.uri }]);
  expect(await followingOf(carol)).toEqual([target.handle]);

  await server.admin.delete("/accounts/alice/move");
  expect((await server.document(alice.uri)).movedTo).toBeUndefined();
});

test("an account moves between two Fedge servers with its followers and its follows", async () => {
  const [from, to, third] = [
    await startServer(),
    await startServer({ origin: "https://new.example" }),
    await startServer({ origin: "https://third.example" }),
  ];
  const [old, fresh] = [await from.createAccount("alice"), await to.createAccount("alice")];
  const bob = await third.createAccount("bob");
  await bob.follow(old);
  await old.follow(bob);

  await to.admin.put("/accounts/alice/aliases", { aliases: [old.handle] });
  const csv = await (await from.admin.request("GET", "/accounts/alice/following/export")).text();
  await to.admin.post("/accounts/alice/following/import", csv);
  await from.admin.post("/accounts/alice/move", { target: fresh.uri });
  expect(await to.admin.get("/accounts/alice")).toMatchObject({ followers_count: 1 });
  expect(await from.admin.get("/accounts/alice")).toMatchObject({ followers_count: 0 });
  const status = await bob.publish("Welcome");
  expect(await fresh.home()).toMatchObject([{ uri: status.uri }]);
});

test("a deleted account is announced, answers 410, keeps its name and loses all else", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const peer = startPeer();
  const bob = await peer.actor("bob");
  await alice.followedBy(bob);
  const [picture, unused] = [await alice.upload(png()), await alice.upload(png())];
  const status = await alice.publish("Hello", { media_ids: [picture.id] });
  const { avatar } = await alice.patch(
    "/api/v1/accounts/update_credentials",
    form({ avatar: png() }),
  );
  await server.admin.delete("/accounts/alice");

  expect(peer.receivedOfType("Delete")).toMatchObject([{ actor: alice.uri, object: alice.uri }]);
  const statusOf = async (url, Accept) => (await server.fetch(url, { headers: { Accept } })).status;
  const collections = ["outbox", "followers", "following", "featured"].map(
    (name) => `${alice.uri}/${name}`,
  );
  for (const url of [
    alice.uri,
    status.uri,
    ...collections,
    "/.well-known/webfinger?resource=acct:alice@fedge.example",
  ]) {
    expect.soft(await statusOf(url, "application/activity+json"), url).toBe(410);
  }
  for (const url of ["/@alice", "/@alice.atom", `/@alice/${status.id}`]) {
    expect.soft(await statusOf(url, "text/html"), url).toBe(410);
  }
  const follow = await bob.request(alice.inbox, bob.activity("Follow", alice.uri));
  expect((await server.fetch(follow)).status).toBe(410);
  expect((await alice.refusal("GET", "/api/v1/accounts/verify_credentials")).status).toBe(401);
  expect((await server.admin.refusal("POST", "/accounts", { username: "Alice" })).status).toBe(409);

  for (const url of [picture.url, unused.url, avatar]) {
    expect.soft(await statusOf(url, "*/*"), url).toBe(404);
  }
  advanceClock(300_000);
  await server.cron();
  expect((await server.kv.list({ prefix: "media/" })).keys).toEqual([]);
  expect(await server.rows("SELECT id FROM posts UNION ALL SELECT id FROM follows")).toEqual([]);
});
