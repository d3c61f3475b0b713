import { expect, test } from "vitest";
import { startPeer, startServer } from "../support/server/index.ts";

const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";

async function actorAt(origin: string) {
  const peer = startPeer(origin);
  peer.allowForwarded = true;
  return peer.actor("someone");
}

test("the relay drops a blocked subscriber, and passes on nothing of it or to it", async () => {
  const server = await startServer({ vars: { RELAY: "open" } });
  const [spammer, writer, reader] = await Promise.all(
    ["spam", "writer", "reader"].map((name) => actorAt(`https://${name}.example`)),
  );
  for (const actor of [spammer, writer, reader]) {
    await server.receive(actor, actor.activity("Follow", PUBLIC));
  }
  await server.admin.post("/blocks", { domain: "spam.example" });
  expect((await server.admin.get("/relay/subscribers")).items).toHaveLength(2);
  for (const { peer } of [spammer, reader]) peer.received.length = 0;

  const spam = await spammer.ldSign(spammer.activity("Create", spammer.note()));
  for (const courier of [spammer, writer]) {
    expect((await server.fetch(await courier.request(server.inbox, spam))).status).toBe(403);
  }
  await server.receive(writer, writer.activity("Announce", spam.object.id, { to: [PUBLIC] }));
  const post = await writer.ldSign(writer.activity("Create", writer.note()));
  await server.receive(writer, post);
  expect(reader.peer.received.map(({ activity }) => activity.id)).toEqual([post.id]);
  expect(spammer.peer.received).toEqual([]);
});

test("a group loses its blocked members and their posts", async () => {
  const server = await startServer();
  const group = await server.createAccount("birds", { type: "Group" });
  const [spammer, member] = await Promise.all(
    ["spam", "member"].map((name) => actorAt(`https://${name}.example`)),
  );
  const postBy = (actor) =>
    actor.activity(
      "Create",
      actor.note({ cc: [group.uri], tag: [{ type: "Mention", href: group.uri }] }),
    );
  const boosts = () => server.stranger.get(`/api/v1/accounts/${group.id}/statuses`);
  for (const actor of [spammer, member]) await group.followedBy(actor);
  await server.receive(spammer, postBy(spammer));
  expect(await boosts()).toHaveLength(1);

  await server.admin.post("/blocks", { domain: "spam.example" });
  spammer.peer.received.length = 0;
  expect(await boosts()).toEqual([]);
  expect((await server.document(`${group.uri}/followers`)).totalItems).toBe(1);
  const refused = await server.fetch(await spammer.request(group.inbox, postBy(spammer)));
  expect(refused.status).toBe(403);
  await server.receive(member, postBy(member));
  expect(await boosts()).toHaveLength(1);
  expect(spammer.peer.received).toEqual([]);
});
