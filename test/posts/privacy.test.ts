import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { mention, startPeer, startScene } from "../support/server/index.ts";

const inAMoment = () => new Date(Date.now() + 1000).toISOString();

test("an edit for fewer readers is kept from the others, and leaves the counts", async () => {
  const { server, alice, bob } = await startScene();
  const stranger = await server.createAccount("stranger");
  const account = await alice.follow(bob);
  const parent = await alice.publish("Well?");
  const note = bob.note({ inReplyTo: parent.uri, tag: [{ type: "Hashtag", name: "#tea" }] });
  await server.receive(bob, bob.activity("Create", note));
  const [{ id }] = await alice.home();
  await stranger.post(`/api/v1/statuses/${id}/reblog`);
  const edit = (content, to, seconds) => {
    const updated = new Date(Date.now() + seconds * 1000).toISOString();
    return server.receive(bob, bob.activity("Update", { ...note, content, to, cc: [], updated }));
  };
  const counts = async () => [
    (await alice.get(`/api/v1/statuses/${parent.id}`)).replies_count,
    (await alice.get(`/api/v1/accounts/${account.id}`)).statuses_count,
  ];

  await edit("Secret", [bob.followers], 1);
  expect(await alice.get(`/api/v1/statuses/${id}`)).toMatchObject({
    visibility: "private",
    content: "Secret",
  });
  expect(await counts()).toEqual([0, 0]);
  const paths = ["", "/history"].map((rest) => `/api/v1/statuses/${id}${rest}`);
  for (const path of [...paths, "/api/v1/timelines/home", "/tags/tea", parent.url, "/@stranger"])
    expect(await (await stranger.request("GET", path)).text(), path).not.toContain("Secret");

  await edit("Secret", [alice.uri], 2);
  await edit("Secret still", [PUBLIC], 3);
  const [{ last_status }] = await alice.get("/api/v1/conversations");
  expect(last_status).toMatchObject({ id, visibility: "direct", content: "Secret still" });
  await server.receive(bob, bob.activity("Delete", note.id));
  expect(await counts()).toEqual([0, 0]);
});

test("those whom a sender leaves in `bto` or `bcc` get the post, and are shown to nobody", async () => {
  const { server, alice, bob } = await startScene();
  const carol = await server.createAccount("carol");
  const note = bob.note({ to: [alice.uri], cc: [], bcc: [carol.uri] });
  await server.receive(bob, bob.activity("Create", note));
  await server.receive(
    bob,
    bob.activity("Update", { ...note, content: "2", updated: inAMoment() }),
  );
  expect((await carol.home()).map(({ uri }) => uri)).toEqual([note.id]);
  for (const path of ["/api/v1/conversations", `${alice.inbox}?cursor=first`]) {
    const seen = JSON.stringify(await alice.get(path));
    expect(seen).toContain(note.id);
    expect(seen).not.toContain("carol");
  }
});

test("a group passes on no `bto` or `bcc`", async () => {
  const { server, alice, bob } = await startScene();
  const group = await server.createAccount("garden", { type: "Group" });
  const elsewhere = startPeer("https://other.example");
  elsewhere.allowForwarded = true;
  await group.followedBy(bob);
  await group.followedBy(await elsewhere.actor("member"));
  const note = bob.note({ ...mention(group), bto: alice.uri });
  await server.receive(bob, bob.activity("Create", note));
  const edit = { ...note, bto: undefined, content: "Edited", updated: inAMoment() };
  await server.receive(bob, await bob.ldSign(bob.activity("Update", edit, { bcc: alice.uri })));
  expect(elsewhere.receivedOfType("Announce")).toHaveLength(3);
  expect(elsewhere.received.map(({ body }) => body).join()).not.toContain(alice.uri);
});

test("somebody who is blocked is sent no post and no edit, only a deletion", async () => {
  const { peer, alice, bob } = await startScene();
  const before = await alice.publish(`@${bob.handle} One`, { visibility: "direct" });
  await alice.post(`/api/v1/accounts/${before.mentions[0].id}/block`);
  await alice.put(`/api/v1/statuses/${before.id}`, { status: "Two" });
  await alice.publish(`About @${bob.handle}`, { visibility: "private" });
  await alice.delete(`/api/v1/statuses/${before.id}`);
  expect(peer.received.map(({ activity }) => activity.type)).toEqual(["Create", "Block", "Delete"]);
});

test("somebody who is blocked leaves a client's inbox, and cannot hide a conversation", async () => {
  const { server, peer, alice, bob } = await startScene();
  const carol = await peer.actor("carol");
  const first = await alice.publish(`@${bob.handle} @${carol.handle} Hi`, { visibility: "direct" });
  await server.receive(bob, bob.activity("Like", first.uri));
  await alice.post(`/api/v1/accounts/${(await alice.resolve(bob.id)).id}/block`);
  const reply = bob.note({ inReplyTo: first.uri, to: [alice.uri, carol.id], cc: [] });
  await server.receive(bob, bob.activity("Create", reply));
  expect((await alice.get(`${alice.inbox}?cursor=first`)).orderedItems).toEqual([]);
  const conversations = await alice.get("/api/v1/conversations");
  expect(conversations.map(({ last_status }) => last_status.id)).toEqual([first.id]);
});
