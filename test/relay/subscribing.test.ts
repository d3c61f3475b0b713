import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { settle, startServer } from "../support/server/index.ts";
import { join, relayedTo, startRelay, startSite, subscribers } from "./scene.ts";

const HTML = { headers: { Accept: "text/html" } };

test("while it is off there is no relay, and a Follow is not answered", async () => {
  const server = await startServer();
  for (const path of ["/relay", "/relay/followers", "/relay/following", "/relay/outbox"]) {
    expect((await server.fetch(path)).status).toBe(404);
    expect((await server.fetch(path, HTML)).status).toBe(404);
  }
  const { peer } = await join(server, "a");
  expect(peer.received).toEqual([]);
  expect(await subscribers(server)).toEqual([]);
});

test("both styles are accepted with their Follow embedded, and LitePub is followed back", async () => {
  const server = await startRelay();
  const relay = await server.document("/relay");
  expect(relay).toMatchObject({ id: `${server.origin}/relay`, inbox: server.inbox });
  const a = await join(server, "a");
  const b = await join(server, "b", "litepub");

  for (const { peer, actor, follow } of [a, b]) {
    const { id, type, object } = follow;
    expect(peer.receivedOfType("Accept")).toMatchObject([
      { actor: relay.id, to: [actor.id], object: { id, type, object, actor: actor.id } },
    ]);
  }
  expect(a.peer.receivedOfType("Follow")).toEqual([]);
  expect(b.peer.receivedOfType("Follow")).toMatchObject([{ actor: relay.id, object: b.actor.id }]);
  expect(await subscribers(server)).toMatchObject([
    { actor: b.actor.id, style: "litepub", state: "accepted" },
    { actor: a.actor.id, style: "mastodon", state: "accepted" },
  ]);
  expect((await server.document(relay.followers)).orderedItems).toEqual([a.actor.id, b.actor.id]);
  expect((await server.document(relay.following)).orderedItems).toEqual([b.actor.id]);
  expect(await server.rows("SELECT value FROM settings WHERE name = 'origin'")).toEqual([
    { value: server.origin },
  ]);
});

test("only the subscriber's own Undo ends it, and a late copy of the Follow does not renew it", async () => {
  const server = await startRelay();
  const a = await join(server, "a");
  const b = await join(server, "b", "litepub");
  await server.receive(b.actor, b.actor.activity("Undo", a.follow));
  await server.receive(a.user, a.user.activity("Undo", a.follow.id));
  expect(await subscribers(server)).toHaveLength(2);

  await server.receive(a.actor, a.actor.activity("Undo", a.follow.id));
  await server.receive(b.actor, b.actor.activity("Undo", b.follow));
  await server.receive(a.actor, a.follow);
  expect(await subscribers(server)).toEqual([]);
  expect(b.peer.receivedOfType("Undo")).toMatchObject([
    { object: { id: b.peer.receivedOfType("Follow")[0].id } },
  ]);
});

test("a new Follow is accepted again, and outlives the late Undo of the one before", async () => {
  const server = await startRelay();
  const { peer, actor, follow } = await join(server, "a", "litepub");
  await server.receive(actor, follow);
  await server.receive(actor, actor.activity("Follow", follow.object));
  await server.receive(actor, actor.activity("Undo", follow));
  expect(peer.receivedOfType("Accept")).toHaveLength(2);
  expect(peer.receivedOfType("Follow")).toHaveLength(1);
  expect(await subscribers(server)).toHaveLength(1);
});

test("under approve, a subscriber neither sends nor gets posts until it is approved", async () => {
  const server = await startRelay({ RELAY: "approve" });
  const a = await join(server, "a");
  const b = await join(server, "b", "litepub");
  const [second, first] = await subscribers(server);
  expect([first.state, second.state, a.peer.received]).toEqual(["pending", "pending", []]);

  await server.admin.post(`/relay/subscribers/${first.id}/approve`);
  await server.admin.post(`/relay/subscribers/${first.id}/approve`);
  expect(a.peer.receivedOfType("Accept")).toHaveLength(1);
  for (const { user } of [a, b]) await server.receive(user, user.activity("Create", user.note()));
  expect([relayedTo(a), b.peer.received]).toEqual([[], []]);

  await server.admin.delete(`/relay/subscribers/${second.id}`);
  expect(b.peer.receivedOfType("Reject")).toMatchObject([{ object: { id: b.follow.id } }]);
  expect(await subscribers(server)).toMatchObject([{ id: first.id, state: "accepted" }]);
  expect(await server.admin.refusal("POST", `/relay/subscribers/${second.id}/approve`)).toEqual({
    status: 404,
    error: "Subscriber not found",
  });
  expect((await server.stranger.refusal("GET", "/api/admin/relay/subscribers")).status).toBe(401);
});

test("a subscriber is dropped when its inbox is gone or its actor is deleted", async () => {
  const server = await startRelay();
  const [a, b, c] = [await join(server, "a"), await join(server, "b"), await join(server, "c")];
  b.peer.route("/inbox", () => new Response(null, { status: 410 }));
  await server.receive(a.user, a.user.activity("Create", a.user.note()));
  await server.receive(c.actor, c.actor.activity("Delete", c.actor.id));
  expect(await subscribers(server)).toMatchObject([{ actor: a.actor.id }]);
});

test("what was waiting for a removed subscriber is given up", async () => {
  const server = await startRelay();
  const [a, b] = [await join(server, "a"), await join(server, "b")];
  b.peer.route("/inbox", () => new Response(null, { status: 503 }));
  await server.receive(a.user, a.user.activity("Create", a.user.note()));
  expect((await server.admin.get("/deliveries")).items).toMatchObject([{ type: "Announce" }]);
  await server.admin.delete(`/relay/subscribers/${(await subscribers(server))[0].id}`);
  expect((await server.admin.get("/deliveries")).items.map(({ type }) => type)).not.toContain(
    "Announce",
  );
});

test("the page says how to join, and lists members but not the pending or suspended", async () => {
  const server = await startRelay();
  await join(server, "member");
  const { actor } = await join(server, "suspended");
  await server.rows("UPDATE actors SET suspended = 1 WHERE uri = ?", actor.id);
  server.restart({ RELAY: "approve" });
  const pending = await startSite("pending");
  await server.receive(pending.actor, pending.actor.activity("Follow", PUBLIC));
  await settle();

  const response = await server.fetch("/relay", HTML);
  const html = await response.text();
  expect(response.headers.get("Vary")).toContain("Accept");
  for (const text of [server.inbox, "Pleroma", "need approval", "member.example"])
    expect(html).toContain(text);
  expect(html).not.toMatch(/(suspended|pending)\.example/);
});
