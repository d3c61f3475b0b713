import { expect, test } from "vitest";
import { startPeer } from "../../support/server/index.ts";
import { itemsOf, PUBLIC, scene } from "./support.ts";

test.for(["Follow", "Block", "Like", "Announce"])(
  "each %s goes out once under its Location, which an Undo can name",
  async (type) => {
    const { alice, peer, bob, outbox, submit } = await scene();
    const object = type === "Follow" || type === "Block" ? bob.id : bob.note().id;
    const { id } = await submit({ type, object });
    expect((await submit({ type, object })).id).toBe(id);
    expect(peer.receivedOfType(type)).toMatchObject([{ id, actor: alice.uri, object }]);

    const undo = await submit({ type: "Undo", object: id });
    expect(peer.receivedOfType("Undo")).toMatchObject([
      { id: undo.id, object: { id, type, object } },
    ]);

    const second = await submit({ type, object });
    expect((await alice.refusal("POST", outbox, { type: "Undo", object: id })).status).toBe(404);
    await submit({ type: "Undo", object: { type, object } });
    expect(peer.receivedOfType("Undo").at(-1).object.id).toBe(second.id);
  },
);

test("what a Mastodon app did can be undone, by its owner alone", async () => {
  const { server, alice, peer, bob, submit } = await scene();
  const mallory = await server.createAccount("mallory");
  const status = await alice.resolve(bob.note().id);
  await alice.post(`/api/v1/statuses/${status.id}/favourite`);
  const undo = { type: "Undo", object: peer.receivedOfType("Like")[0].id };
  expect((await mallory.refusal("POST", `${mallory.uri}/outbox`, undo)).status).toBe(404);
  await submit(undo);
  expect((await alice.get(`/api/v1/statuses/${status.id}`)).favourited).toBe(false);
});

test("a blind recipient of an Announce gets it and its Undo", async () => {
  const { bob, submit } = await scene();
  const far = startPeer("https://far.example");
  const carol = await far.actor("carol");
  const { id } = await submit({
    type: "Announce",
    object: bob.note().id,
    to: PUBLIC,
    bcc: carol.id,
  });
  await submit({ type: "Undo", object: id });
  expect(far.received).toMatchObject([
    { inbox: carol.inbox, activity: { id } },
    { inbox: carol.inbox, activity: { type: "Undo" } },
  ]);
  expect(JSON.stringify(far.received.map(({ activity }) => activity))).not.toContain(carol.id);
});

test("the owner's inbox holds each thing that others sent, once, newest first", async () => {
  const { server, alice, peer, bob } = await scene();
  const carol = await peer.actor("carol");
  await alice.follow(bob);
  const { uri } = await alice.publish("My own");
  const mention = { tag: [{ type: "Mention", href: alice.uri }], cc: [alice.uri] };
  const sent = [
    ...Array.from({ length: 20 }, () => bob.activity("Create", bob.note())),
    bob.activity("Create", bob.note(mention)),
    carol.activity("Create", carol.note(mention)),
    carol.activity("Like", uri),
    carol.activity("Announce", uri, { to: [PUBLIC] }),
  ];
  for (const activity of sent)
    await server.receive(activity.actor === bob.id ? bob : carol, activity);

  const named = ({ type, id, object }) => `${type} ${id} ${object.id ?? object}`;
  const items = await itemsOf(alice, alice.inbox);
  const follow = items.find(({ type }) => type === "Follow");
  expect(follow).toMatchObject({ actor: bob.id, object: alice.uri });
  expect(items.map(named).sort()).toEqual([...sent, follow].map(named).sort());
  expect(items.slice(0, 2).map(({ type }) => type)).toEqual(["Announce", "Like"]);
  expect((await alice.get(alice.inbox)).totalItems).toBe(items.length);
  await alice.publish("A secret", { visibility: "direct" });
  expect((await alice.get(`${alice.uri}/outbox`)).totalItems).toBe(2);

  const mallory = await server.createAccount("mallory");
  expect((await mallory.request("GET", alice.inbox)).status).toBe(403);
  expect((await server.fetch(alice.inbox)).status).toBe(401);
});
