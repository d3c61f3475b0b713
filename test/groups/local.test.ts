import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { advanceClock, startPeer, startServer } from "../support/server/index.ts";

/** A group with an author and a reader, each on a server of their own. */
async function scene() {
  const server = await startServer();
  const group = await server.createAccount("garden", { type: "Group" });
  const author = await startPeer("https://a.example").actor("ann");
  const peer = startPeer("https://b.example");
  peer.allowForwarded = true;
  for (const member of [author, await peer.actor("bob")]) await group.followedBy(member);
  peer.received.length = 0;
  const mention = { tag: [{ type: "Mention", href: group.uri }] };
  const post = async (by = author, properties = mention) => {
    const note = by.note(properties);
    const create = by.activity("Create", note);
    await server.receive(by, create);
    return { note, create };
  };
  return { server, group, author, peer, mention, post };
}

/** The forms received since the last call, such as "Announce Create" or "Announce post". */
function forms(peer): string[] {
  return peer.received
    .splice(0)
    .map(({ activity: { type, object } }) => `${type} ${object.type ?? "post"}`)
    .sort();
}

const BOTH = ["Announce Create", "Announce post"];

function edit(note, fields = {}) {
  return {
    ...note,
    content: `Edit ${crypto.randomUUID()}`,
    updated: new Date().toISOString(),
    ...fields,
  };
}

async function carried(group) {
  const statuses = await group.get(`/api/v1/accounts/${group.id}/statuses`);
  return statuses.map(({ reblog }) => reblog);
}

test("a member's post is announced once in each form, under different ids", async () => {
  const { server, group, author, peer, post } = await scene();
  const { note, create } = await post();
  await server.receive(author, create, { inbox: group.inbox });

  const announces = peer.receivedOfType("Announce");
  expect(announces).toHaveLength(2);
  expect(announces[0].id).not.toBe(announces[1].id);
  expect(announces.find(({ object }) => object === note.id)).toMatchObject({ to: [PUBLIC] });
  const wrapped = announces.find(({ object }) => object !== note.id);
  expect(wrapped).toMatchObject({ actor: group.uri, audience: group.uri, to: [PUBLIC] });
  expect(wrapped.object).toEqual(create);
});

test("addressing the group is enough, and an unlisted post stays unlisted", async () => {
  const { group, author, peer, post } = await scene();
  await post(author, { type: "Page", name: "Beans", audience: group.uri });
  expect(forms(peer)).toEqual(BOTH);
  await post(author, { to: [author.followers], cc: [PUBLIC, group.uri] });
  expect(peer.receivedOfType("Announce").map(({ to, cc }) => [to, cc[0]])).toEqual(
    Array(2).fill([[`${group.uri}/followers`], PUBLIC]),
  );
});

test("a stranger's, a followers-only and a direct post are not announced, and a narrower edit removes one", async () => {
  const { server, group, author, peer, mention, post } = await scene();
  const stranger = await author.peer.actor("stranger");
  const early = await post(stranger);
  await group.followedBy(stranger);
  await server.receive(stranger, early.create);
  await post(author, { ...mention, to: [author.followers], cc: [group.uri] });
  await post(author, { ...mention, to: [group.uri], cc: [] });
  await post(author, {});
  expect(forms(peer)).toEqual([]);

  const { note } = await post();
  expect(forms(peer)).toEqual(BOTH);
  await server.receive(author, author.activity("Update", edit(note, { to: [author.followers] })));
  expect(forms(peer)).toEqual(["Announce Delete", "Undo Announce"]);
});

test("a locked group announces a member only once approved", async () => {
  const { server, group, author, peer, post } = await scene();
  await server.admin.patch("/accounts/garden", { locked: true });
  expect(forms(peer)).toEqual(["Update Group"]);
  const newcomer = await author.peer.actor("newcomer");
  await group.followedBy(newcomer);
  await post(newcomer);
  expect(forms(peer)).toEqual([]);
  const [{ id }] = await group.get("/api/v1/follow_requests");
  await group.post(`/api/v1/follow_requests/${id}/authorize`);
  await post(newcomer);
  expect(forms(peer)).toEqual(BOTH);
});

test("replies, edits and deletes follow, and signed ones are forwarded for Mastodon", async () => {
  const { server, group, author, peer, post } = await scene();
  const { note } = await post();
  const reply = await post(author, { inReplyTo: note.id });
  await post(author, { inReplyTo: reply.note.id });
  await post(await author.peer.actor("stranger"), { inReplyTo: note.id });
  expect(forms(peer)).toEqual([...BOTH, ...BOTH, ...BOTH].sort());

  await server.receive(author, author.activity("Update", edit(note)));
  expect(forms(peer)).toEqual(["Announce Update"]);
  advanceClock(1000);
  await server.receive(author, await author.ldSign(author.activity("Update", edit(note))));
  expect(await peer.verifyLdSignature(peer.receivedOfType("Update")[0])).toBe(true);
  expect(forms(peer)).toEqual(["Announce Update", "Update Note"]);
  await server.receive(author, await author.ldSign(author.activity("Delete", note.id)));
  expect(forms(peer)).toEqual(["Announce Delete", "Delete post", "Undo Announce"]);
  expect(await carried(group)).toHaveLength(2);
});

test("a post is announced when an edit adds the group, or when it was fetched before its Create came", async () => {
  const { server, group, author, peer, mention, post } = await scene();
  const { note } = await post(author, {});
  await server.receive(author, author.activity("Update", edit(note, mention)));
  expect(forms(peer)).toEqual(["Announce Update", "Announce post"]);

  advanceClock(1000);
  const overtaken = author.note(mention);
  await group.resolve(overtaken.id);
  expect(forms(peer)).toEqual([]);
  await server.receive(author, author.activity("Create", overtaken));
  expect(forms(peer)).toEqual(BOTH);
});

test("members' replies that name no group are announced even if they come before their parent", async () => {
  const { server, group, author, peer, mention, post } = await scene();
  const top = author.note(mention);
  const replies = [];
  for (let count = 0; count < 6; count++)
    replies.push((await post(author, { inReplyTo: top.id })).note);
  replies.push((await post(author, { inReplyTo: replies[0].id })).note);
  await post(await author.peer.actor("stranger"), { inReplyTo: top.id });
  await post(author, { inReplyTo: top.id, to: [author.followers], cc: [] });
  expect(forms(peer)).toEqual([]);

  await server.receive(author, author.activity("Create", top));
  const uris = async () => (await carried(group)).map(({ uri }) => uri).sort();
  expect(await uris()).toEqual([top, ...replies].map(({ id }) => id).sort());
  expect(forms(peer)).toHaveLength(2 * 8);

  const parent = author.note(mention);
  const atOnce = [parent, author.note({ inReplyTo: parent.id })];
  await Promise.all(atOnce.map((note) => server.receive(author, author.activity("Create", note))));
  expect(forms(peer)).toEqual([...BOTH, ...BOTH].sort());
});

test("of a Create with several objects, the members get only what is for the group", async () => {
  const { server, group, author, peer, mention } = await scene();
  const secret = author.note({ content: "Secret", to: [group.uri], cc: [] });
  await server.receive(author, author.activity("Create", [author.note(mention), secret]));
  expect(JSON.stringify(peer.received)).not.toContain("Secret");
  expect(forms(peer)).toEqual(BOTH);
});

test("a removed post does not come back by a repeat or an edit, only by the owner's boost", async () => {
  const { server, group, author, peer, post } = await scene();
  const { note, create } = await post();
  const [{ id }] = await carried(group);
  forms(peer);
  await group.post(`/api/v1/statuses/${id}/unreblog`);
  expect(forms(peer)).toEqual(["Announce Delete", "Undo Announce"]);

  await server.receive(author, create);
  await server.receive(author, author.activity("Update", edit(note)));
  expect([forms(peer), await carried(group)]).toEqual([[], []]);
  await group.post(`/api/v1/statuses/${id}/reblog`);
  expect(forms(peer)).toEqual(["Announce Undo", "Announce post"]);
});

test("a removal is made by a moderator that the group lists and that Lemmy can read", async () => {
  const { server, group, author, peer, post } = await scene();
  await post(author, { to: [author.followers], cc: [PUBLIC, group.uri] });
  await group.post(`/api/v1/statuses/${(await carried(group))[0].id}/unreblog`);
  const { object: removal } = peer.receivedOfType("Announce").at(-1);
  expect(removal).toMatchObject({ type: "Delete", to: [PUBLIC], summary: expect.any(String) });

  const { attributedTo } = await server.document(group.uri);
  expect((await server.document(attributedTo)).orderedItems).toEqual([removal.actor]);
  const moderator = await server.document(removal.actor);
  expect(moderator).toMatchObject({ type: "Service", publicKey: { owner: removal.actor } });
  expect((await server.document(moderator.outbox)).totalItems).toBe(0);
  const resource = `acct:${moderator.preferredUsername}@${server.host}`;
  const { links } = await server.document(`/.well-known/webfinger?resource=${resource}`);
  expect(links[0].href).toBe(removal.actor);

  const { uri } = await server.createAccount("alice");
  expect(await server.document(uri)).not.toHaveProperty("attributedTo");
  expect((await server.fetch(`${uri}/moderators`)).status).toBe(404);
});

test("a banned member cannot post, edit or rejoin, but can still delete", async () => {
  const { server, group, author, peer, post } = await scene();
  const { note } = await post();
  const [{ account }] = await carried(group);
  await group.post(`/api/v1/accounts/${account.id}/block`);
  forms(peer);
  await group.followedBy(author);
  await post();
  await server.receive(author, author.activity("Update", edit(note)));
  expect(forms(peer)).toEqual([]);
  await server.receive(author, author.activity("Delete", note.id));
  expect(forms(peer)).toEqual(["Announce Delete", "Undo Announce"]);
});

test("a member that was down never gets a post after its deletion", async () => {
  const { server, author, peer, post } = await scene();
  const recover = peer.route("/inbox", () => new Response(null, { status: 503 }));
  const { note } = await post();
  await server.receive(author, author.activity("Delete", note.id));
  recover();
  for (let ticks = 0; ticks < 2; ticks++) {
    advanceClock(3_600_000);
    await server.cron();
  }
  expect(forms(peer)).toEqual(["Announce Delete", "Undo Announce"]);
});

test("local members post, edit and delete, and each sees a post once", async () => {
  const { server, group, peer } = await scene();
  const members = [];
  for (const name of ["alice", "fan", "reader"]) {
    members.push(await server.createAccount(name));
    await members.at(-1).follow(group);
  }
  const [alice, fan, reader] = members;
  await fan.follow(alice);
  const status = await alice.publish("@garden Beans are up");
  for (const member of members)
    expect((await member.home()).map((shown) => (shown.reblog ?? shown).id)).toEqual([status.id]);
  expect((await reader.home())[0].account.id).toBe(group.id);
  expect(peer.receivedOfType("Announce").map(({ object }) => object.object?.audience)).toContain(
    group.uri,
  );
  expect(forms(peer)).toEqual(BOTH);

  await alice.put(`/api/v1/statuses/${status.id}`, { status: "@garden Peas are up" });
  expect(forms(peer)).toEqual(["Announce Update", "Update Note"]);
  await alice.delete(`/api/v1/statuses/${status.id}`);
  expect(forms(peer)).toEqual(["Announce Delete", "Delete Tombstone", "Undo Announce"]);
  expect(await reader.home()).toEqual([]);
});

test("a second Fedge shows a post once, replies into the group, and follows its moderation", async () => {
  const { server, group, author, peer, post } = await scene();
  const other = await startServer({ origin: "https://other.example" });
  const carol = await other.createAccount("carol");
  await carol.follow(group);
  const shown = async () => (await carol.home()).map((status) => (status.reblog ?? status).uri);
  const { note } = await post();
  expect(await shown()).toEqual([note.id]);

  const [{ reblog }] = await carol.home();
  expect(reblog.account.acct).toBe(author.handle);
  forms(peer);
  const reply = await carol.publish("Mine too", { in_reply_to_id: reblog.id });
  expect(forms(peer)).toEqual(BOTH);
  expect(await shown()).toEqual([reply.uri, note.id]);

  const edited = edit(note);
  author.peer.serve(note.id, edited);
  await server.receive(author, author.activity("Update", edited));
  expect((await carol.get(`/api/v1/statuses/${reblog.id}`)).content).toContain(edited.content);
  const { id } = (await carried(group)).at(-1);
  await group.post(`/api/v1/statuses/${id}/unreblog`);
  expect(await shown()).toEqual([reply.uri]);
  await group.post(`/api/v1/statuses/${id}/reblog`);
  expect(await shown()).toEqual([note.id, reply.uri]);
});
