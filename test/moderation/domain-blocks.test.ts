import { expect, test } from "vitest";
import { advanceClock, startPeer, startServer } from "../support/server/index.ts";

const DAY = 86_400_000;

/** `bob` and `alice` follow each other, and he has answered a post of hers. */
async function acquainted(origin = "https://social.spam.example:8443") {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const peer = startPeer(origin);
  const bob = await peer.actor("bob");
  await alice.followedBy(bob);
  await alice.follow(bob);
  const status = await alice.publish("Hello");
  const reply = bob.note({ inReplyTo: status.uri, tag: [{ type: "Mention", href: alice.uri }] });
  await server.receive(bob, bob.activity("Create", reply));
  const shown = async () => [
    (await alice.home()).some(({ uri }) => uri === reply.id),
    (await alice.get("/api/v1/timelines/public")).some(({ uri }) => uri === reply.id),
    (await alice.get(`/api/v1/statuses/${status.id}/context`)).descendants.length > 0,
    (await alice.notifications()).some(({ type }) => type === "mention"),
  ];
  expect(await shown()).toEqual([true, true, true, true]);
  return { server, alice, peer, bob, status, shown };
}

async function answersTo(server, actor, url: string) {
  const post = await actor.request(server.inbox, actor.activity("Create", actor.note()));
  return [(await server.fetch(post)).status, (await server.fetch(await actor.get(url))).status];
}

test("a block covers subdomains and ports at once, and nothing passes either way", async () => {
  const { server, alice, peer, bob, status, shown } = await acquainted();
  const carol = await startPeer("https://notspam.example").actor("carol");
  await alice.followedBy(carol);
  server.faults.queue = true;
  expect(await server.admin.post("/blocks", { domain: " SPAM.example. " })).toMatchObject({
    domain: "spam.example",
  });
  expect(await shown()).toEqual([false, false, false, false]);
  expect(await alice.get("/api/v1/accounts/verify_credentials")).toMatchObject({
    followers_count: 1,
    following_count: 0,
  });
  server.faults.queue = false;

  peer.requests.length = 0;
  expect(await answersTo(server, bob, status.uri)).toEqual([403, 403]);
  await alice.publish(`Hello @${bob.handle}`);
  expect(await alice.resolve((await peer.actor("new")).id)).toBeUndefined();
  expect(peer.requests).toEqual([]);
  expect(await answersTo(server, carol, status.uri)).toEqual([202, 200]);
});

test("unblocking shows posts again, unless another block still covers them", async () => {
  const { server, bob, status, shown } = await acquainted();
  await server.admin.post("/blocks/import", "spam.example\nsocial.spam.example");
  await server.admin.delete("/blocks/social.spam.example");
  expect(await shown()).toEqual([false, false, false, false]);
  await server.admin.delete("/blocks/SPAM.example");
  expect(await shown()).toEqual([true, true, true, true]);
  expect(await answersTo(server, bob, status.uri)).toEqual([202, 200]);
  expect((await server.admin.refusal("DELETE", "/blocks/spam.example")).status).toBe(404);
});

test.each([
  ["https://93.184.216.34:8443", "93.184.216.34"],
  ["https://[2606:2800:220:1::1]:8443", "2606:2800:220:1:0:0:0:1"],
  ["https://xn--bcher-kva.example", "Bücher.example"],
])("a server at %s is blocked as %s", async (origin, domain) => {
  const { server, bob, status, shown } = await acquainted(origin);
  await server.admin.post("/blocks", { domain });
  expect(await shown()).toEqual([false, false, false, false]);
  expect(await answersTo(server, bob, status.uri)).toEqual([403, 403]);
  await server.admin.delete(`/blocks/${encodeURIComponent(domain)}`);
  expect(await shown()).toEqual([true, true, true, true]);
});

test("waiting retries to a blocked domain end", async () => {
  const { server, alice, peer } = await acquainted();
  peer.route("/inbox", () => new Response("Busy", { status: 503 }));
  await alice.publish("Late");
  expect((await server.admin.get("/deliveries")).items).toHaveLength(1);
  await server.admin.post("/blocks", { domain: "spam.example" });
  expect((await server.admin.get("/deliveries")).items).toEqual([]);
  peer.requests.length = 0;
  advanceClock(DAY);
  await server.cron();
  expect(peer.requests).toEqual([]);
});

test("a bad name, a repeat and this server's own domain are refused", async () => {
  const server = await startServer({
    origin: "https://social.home.example",
    vars: { HANDLE_HOST: "handles.example" },
  });
  await server.admin.post("/blocks", { domain: "spam.example" });
  for (const [domain, status, cause] of [
    ["Spam.example", 409, "blocked already"],
    ["social.home.example", 422, "this server itself"],
    ["home.example", 422, "this server itself"],
    ["handles.example", 422, "this server itself"],
    ["not a domain", 422, "not a domain name"],
    ["", 422, "missing"],
  ]) {
    expect(await server.admin.refusal("POST", "/blocks", { domain })).toEqual({
      status,
      error: expect.stringContaining(cause),
    });
  }
  expect((await server.admin.get("/blocks")).items).toHaveLength(1);
});

test("a suspended account is shut out like a domain, and its neighbours are not", async () => {
  const { server, alice, peer, bob, status, shown } = await acquainted();
  const { id } = await server.admin.post("/suspensions", { account: `@${bob.handle}` });
  expect(await shown()).toEqual([false, false, false, false]);
  expect(await server.rows("SELECT * FROM follows")).toEqual([]);
  expect(
    peer.received
      .slice(-2)
      .map(({ activity }) => activity.type)
      .sort(),
  ).toEqual(["Reject", "Undo"]);

  peer.requests.length = 0;
  expect(await answersTo(server, bob, status.uri)).toEqual([403, 403]);
  await alice.publish(`Hello @${bob.handle}`);
  advanceClock(2 * DAY);
  expect(await alice.resolve(bob.id)).toBeUndefined();
  expect(peer.requests).toEqual([]);
  expect(await answersTo(server, await peer.actor("carol"), status.uri)).toEqual([202, 200]);

  expect((await server.admin.get("/suspensions")).items).toMatchObject([{ id, uri: bob.id }]);
  await server.admin.delete(`/suspensions/${id}`);
  expect((await shown()).slice(1)).toEqual([true, true, true]);
  expect((await server.admin.refusal("POST", "/suspensions", { account: "alice" })).status).toBe(
    422,
  );
  const unknown = { account: `nobody@${peer.host}` };
  expect((await server.admin.refusal("POST", "/suspensions", unknown)).error).toContain("404");
});

test("past 1,200 activities a minute a server gets 429, and others do not", {
  timeout: 180_000,
}, async () => {
  const server = await startServer();
  const bob = await startPeer().actor("bob");
  const carol = await startPeer("https://other.example").actor("carol");
  const listen = (actor) => actor.request(server.inbox, actor.activity("Listen", actor.id));
  const request = await listen(bob);
  // The minute must not end, however slow the machine is.
  const start = Date.now();
  // Anyone can repeat what is forwarded, so it is not taken from the server's own allowance.
  await server.receive(carol, await bob.prove(bob.activity("Listen", bob.id)));
  const statuses = new Set();
  for (let round = 0; round < 24; round++) {
    const answers = await Promise.all(
      Array.from({ length: 50 }, () => server.fetch(request.clone())),
    );
    for (const { status } of answers) statuses.add(status);
    advanceClock(start - Date.now());
  }
  expect([...statuses]).toEqual([202]);
  const refused = await server.fetch(request.clone());
  expect(refused.status).toBe(429);
  await server.receive(carol, carol.activity("Listen", carol.id));
  advanceClock(Number(refused.headers.get("Retry-After")) * 1000);
  expect((await server.fetch(request)).status).toBe(202);
});
