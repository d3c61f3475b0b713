import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { advanceClock, startServer } from "../support/server/index.ts";
import { join, relayedTo, startRelay, startSite, subscribers } from "./scene.ts";

const HOUR = 3_600_000;

/** A sender, and a receiver of each style. */
async function scene() {
  const server = await startRelay();
  const a = await join(server, "a");
  return { server, a, b: await join(server, "b"), c: await join(server, "c", "litepub") };
}

async function post(server, user, properties = {}) {
  const note = user.note(properties);
  const create = await user.ldSign(user.activity("Create", note));
  await server.receive(user, create);
  return { note, create };
}

test("a signed post is forwarded byte for byte to Mastodon, announced to LitePub, and not stored", async () => {
  const { server, a, b, c } = await scene();
  const note = a.user.note();
  const text = JSON.stringify(await a.user.ldSign(a.user.activity("Create", note)), null, 3);
  await Promise.all([server.receive(a.user, text), server.receive(a.user, text)]);
  await server.receive(a.user, text);

  expect([a, b, c].map(relayedTo)).toEqual([[], [`Create ${note.id}`], [`Announce ${note.id}`]]);
  const forwarded = b.peer.received.at(-1);
  expect(forwarded).toMatchObject({ body: text, signer: `${server.origin}/relay` });
  expect(await b.peer.verifyLdSignature(forwarded.activity)).toBe(true);
  expect(c.peer.received.at(-1).inbox).toBe(c.actor.inbox);
  expect(await server.rows("SELECT id FROM posts")).toEqual([]);
});

test("an unsigned post, one named by its id, and a LitePub Announce reach both styles as Announces", async () => {
  const { server, a, b, c } = await scene();
  const d = await join(server, "d", "litepub");
  const [unsigned, named, announced] = [a.user.note(), a.user.note(), d.user.note()];
  await server.receive(a.user, a.user.activity("Create", unsigned));
  await server.receive(a.user, a.user.activity("Create", named.id));
  for (const { id } of [announced, announced, unsigned])
    await server.receive(d.actor, d.actor.activity("Announce", id, { to: [d.actor.followers] }));

  const all = [unsigned, named, announced].map(({ id }) => `Announce ${id}`);
  expect([a, b, c, d].map(relayedTo)).toEqual([all.slice(2), all, all, all.slice(0, 2)]);
  expect(await server.rows("SELECT id FROM posts")).toEqual([]);
});

test("what is not public is never relayed, whoever says that it is", async () => {
  const { server, a, b, c } = await scene();
  const { followers } = a.user;
  for (const addressing of [
    { to: [followers], cc: [PUBLIC] },
    { to: [followers], cc: [] },
    { to: [b.user.id], cc: [] },
  ]) {
    const note = a.user.note(addressing);
    await server.receive(
      a.user,
      await a.user.ldSign(a.user.activity("Create", note, { to: [PUBLIC] })),
    );
    await server.receive(c.actor, c.actor.activity("Announce", note.id, { to: [PUBLIC] }));
    const deletion = a.user.activity("Delete", note.id, { to: [PUBLIC] });
    await server.receive(a.user, await a.user.ldSign(deletion));
  }
  expect([a, b, c].map(relayedTo)).toEqual([[], [], []]);
});

test("a stranger's post is stored as usual, and neither it nor a user's boost is relayed", async () => {
  const { server, a, b, c } = await scene();
  const stranger = await startSite("stranger");
  const { note, create } = await post(server, stranger.user);
  await server.receive(a.user, create);
  await server.receive(a.user, a.user.activity("Announce", note.id, { to: [PUBLIC] }));
  expect(await server.rows("SELECT uri FROM posts")).toEqual([{ uri: note.id }]);
  await server.receive(
    stranger.user,
    await a.user.ldSign(a.user.activity("Create", a.user.note())),
  );
  expect([a, b, c].map(relayedTo)).toEqual([[], [], []]);
});

test("nothing by a blocked server or a suspended author is relayed, even through a member", async () => {
  const { server, a, b, c } = await scene();
  const blocked = await startSite("blocked");
  await server.rows("INSERT INTO domain_blocks (domain, created_at) VALUES ('blocked.example', 0)");
  await server.receive(a.user, a.user.activity("Like", `${a.peer.origin}/nothing`));
  await server.rows("UPDATE actors SET suspended = 1 WHERE uri = ?", a.user.id);
  for (const { user } of [blocked, a]) {
    const note = user.note();
    await server.receive(c.actor, c.actor.activity("Announce", note.id));
    const forwarded = await user.ldSign(user.activity("Create", note));
    expect((await server.fetch(await c.actor.request(server.inbox, forwarded))).status).toBe(403);
  }
  expect(relayedTo(b)).toEqual([]);
});

test("an edit or a delete is forwarded once, if it is signed by the author of a relayed post", async () => {
  const { server, a, b, c } = await scene();
  const { note } = await post(server, a.user);
  const edited = { ...note, content: "Edited", updated: new Date().toISOString() };
  const update = await a.user.ldSign(a.user.activity("Update", edited));
  const deletion = await a.user.ldSign(a.user.activity("Delete", note.id));
  const narrowed = { ...edited, to: [a.user.followers] };

  await server.receive(a.user, a.user.activity("Update", edited));
  await server.receive(a.user, await a.user.ldSign(a.user.activity("Update", a.user.note())));
  await server.receive(a.actor, await a.actor.ldSign(a.actor.activity("Delete", note.id)));
  expect(await server.rows("SELECT id FROM posts")).toEqual([]);
  await server.receive(a.user, await a.user.ldSign(a.user.activity("Update", narrowed)));
  const late = await a.user.ldSign(a.user.activity("Update", edited));
  for (const activity of [update, update, deletion, deletion, late])
    await server.receive(a.user, activity);

  expect(relayedTo(b)).toEqual(["Create", "Update", "Delete"].map((type) => `${type} ${note.id}`));
  expect(relayedTo(c)).toEqual([`Announce ${note.id}`]);
});

test("a text that JSON-LD gives another actor, or might, is announced and never forwarded", async () => {
  const { server, a, b } = await scene();
  const { signature, "@context": context } = (await post(server, a.user)).create;
  b.peer.received.length = 0;
  const relay = `${server.origin}/relay`;
  const by = { "@id": "as:actor", "@type": "@id" };
  const notes = [];
  for (const [terms, members] of [
    [{ actor: null }, {}],
    [{ actor: null, by }, { by: relay }],
    [{ by }, { by: relay }],
    [{}, { actor: { id: relay, href: a.user.id } }],
    [{ Create: "as:Delete" }, {}],
    [`${a.peer.origin}/context`, {}],
  ]) {
    notes.push(a.user.note());
    const create = a.user.activity("Create", notes.at(-1), { signature, ...members });
    await server.receive(a.user, { ...create, "@context": [...context, terms] });
  }
  expect(relayedTo(b)).toEqual(notes.map(({ id }) => `Announce ${id}`));
});

test("a signed text with several objects is not forwarded, and its public posts are announced", async () => {
  const { server, a, b } = await scene();
  const notes = [a.user.note(), a.user.note({ to: [a.user.followers], cc: [] }), a.user.note()];
  await server.receive(a.user, await a.user.ldSign(a.user.activity("Create", notes)));
  expect(relayedTo(b).sort()).toEqual(
    [notes[0], notes[2]].map(({ id }) => `Announce ${id}`).sort(),
  );
});

test("a post whose Delete came first is not relayed", async () => {
  const { server, a, b } = await scene();
  const note = a.user.note();
  await server.receive(a.user, a.user.activity("Delete", note.id));
  await server.receive(a.user, a.user.activity("Create", note));
  expect(relayedTo(b)).toEqual([]);
});

test("a member that was down gets what it missed, but not a post deleted since", async () => {
  const { server, a, b, c } = await scene();
  const recover = b.peer.route("/inbox", () => new Response(null, { status: 503 }));
  const [kept, deleted] = [await post(server, a.user), await post(server, a.user)];
  await server.receive(a.user, a.user.activity("Delete", deleted.note.id));
  expect(relayedTo(c)).toHaveLength(2);

  recover();
  advanceClock(HOUR);
  await server.cron();
  expect(relayedTo(b)).toEqual([`Create ${kept.note.id}`]);
});

test("a relayed post that concerns an account here is handled as usual too", async () => {
  const { server, a, b } = await scene();
  const alice = await server.createAccount("alice");
  const status = await alice.publish("Hello");
  const mention = await post(server, a.user, { tag: [{ type: "Mention", href: alice.uri }] });
  const reply = await post(server, a.user, { inReplyTo: status.uri });
  await alice.follow(a.user);
  const followed = await post(server, a.user);

  expect((await alice.notifications()).map(({ status }) => status.uri)).toEqual(
    [reply, mention].map(({ note }) => note.id),
  );
  expect((await alice.home())[0].uri).toBe(followed.note.id);
  expect(relayedTo(b)).toHaveLength(3);
});

test("a server with two subscriptions gets a post once, where its own actor asked for it", async () => {
  const { server, a, c } = await scene();
  await server.receive(c.user, c.user.activity("Follow", PUBLIC));
  const { note } = await post(server, a.user);
  expect(relayedTo(c)).toEqual([`Announce ${note.id}`]);
});

test("two relays that follow each other pass a post along once", async () => {
  const { server, a, b } = await scene();
  const other = await startServer({ origin: "https://other.example", vars: { RELAY: "open" } });
  const far = await join(other, "far");
  // A relay has no way to subscribe itself, so the first Follow is put in its outbox.
  const [actor, object] = [other, server].map(({ origin }) => `${origin}/relay`);
  const follow = JSON.stringify({ id: `${actor}#first`, type: "Follow", actor, object });
  await other.rows(
    `INSERT INTO outbox VALUES ('1', '/relay', '', 'Follow', NULL, ?, '{"Content-Type":"application/activity+json"}', '{}', 0)`,
    follow,
  );
  await other.rows(
    "INSERT INTO tasks (id, kind, payload, subject, sweep_at) VALUES ('1', 'deliver', ?, '1', 0)",
    JSON.stringify({ outbox: "1", inboxes: [server.inbox] }),
  );
  await other.cron();
  expect((await subscribers(other))[0].actor).toBe(object);

  const [near, distant] = [await post(server, a.user), await post(other, far.user)];
  expect([a, b, far].map(relayedTo)).toEqual([
    [`Announce ${distant.note.id}`],
    [`Create ${near.note.id}`, `Announce ${distant.note.id}`],
    [`Announce ${near.note.id}`],
  ]);
});

test("the relay forgets an id after 90 days", async () => {
  const { server, a } = await scene();
  await post(server, a.user);
  for (const [days, kept] of [
    [89, 1],
    [2, 0],
  ]) {
    advanceClock(days * 24 * HOUR);
    await server.cron();
    expect(await server.rows("SELECT uri FROM relayed_posts")).toHaveLength(kept);
  }
});

test.each([
  { mastodon: 6, litepub: 0, named: false, messages: 1, rows: 12 },
  { mastodon: 7, litepub: 1, named: false, messages: 3, rows: 25 },
  { mastodon: 1, litepub: 1, named: true, messages: 2, rows: 15 },
])("a post costs what the manual says: %j", async ({ mastodon, litepub, named, ...cost }) => {
  const server = await startRelay();
  const a = await join(server, "a");
  for (let index = 0; index < mastodon + litepub; index++)
    await join(server, `m${index}`, index < mastodon ? "mastodon" : "litepub");
  await post(server, a.user);
  await server.cron();
  const spent = await server.measure(async () => {
    if (named) await server.receive(a.actor, a.actor.activity("Announce", a.user.note().id));
    else await post(server, a.user);
    await server.cron();
  });
  const sum = (count) => spent.reduce((total, each) => total + count(each), 0);
  expect({
    messages: sum(({ messages }) => messages.length),
    rows: sum(({ rowsWritten }) => rowsWritten),
    kvWrites: sum(({ kvWrites }) => kvWrites),
  }).toEqual({ ...cost, kvWrites: 0 });
});
