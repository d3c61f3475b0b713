import { expect, test } from "vitest";
import { mention, startScene } from "../support/server/index.ts";
import { community, ids } from "./support.ts";

test("a thread's mute reaches the replies that came before their parent", async () => {
  const { server, peer, alice, bob } = await startScene();
  const root = await alice.publish("Well?");
  await alice.post(`/api/v1/statuses/${root.id}/mute`);
  const reply = (inReplyTo) => bob.note({ ...mention(alice), inReplyTo });
  const first = reply(root.uri);
  const second = reply(first.id);
  peer.route(first.id, () => new Response(null, { status: 404 }));
  for (const note of [second, reply(second.id), first, reply(second.id)])
    await server.receive(bob, bob.activity("Create", note));
  const { descendants } = await alice.get(`/api/v1/statuses/${root.id}/context`);
  expect(descendants.map(({ muted }) => muted)).toEqual([true, true, true, true]);
  expect(await alice.notifications()).toEqual([]);
});

test("the list of mutes says when each ends", async () => {
  const { alice, bob, carol } = await community("alice", "bob", "carol");
  await alice.post(`/api/v1/accounts/${bob.id}/mute`, { duration: 3600 });
  await alice.post(`/api/v1/accounts/${carol.id}/mute`);
  const [forGood, timed] = await alice.get("/api/v1/mutes");
  expect(forGood).toMatchObject({ id: carol.id, mute_expires_at: null });
  expect((Date.parse(timed.mute_expires_at) - Date.now()) / 3_600_000).toBeCloseTo(1, 1);
});

test.each(["mute", "block"])(
  "home and lists leave out others' posts and boosts that mention someone under a %s",
  async (action) => {
    const { alice, bob, carol } = await community("alice", "bob", "carol");
    await alice.follow(bob);
    const list = await alice.post("/api/v1/lists", { title: "Friends" });
    await alice.post(`/api/v1/lists/${list.id}/accounts`, { account_ids: [bob.id] });
    const kept = await bob.publish("Hello @alice");
    const about = await bob.publish("Hello @carol");
    await bob.post(`/api/v1/statuses/${about.id}/reblog`);
    const own = await alice.publish("Goodbye @carol");
    await alice.post(`/api/v1/accounts/${carol.id}/${action}`);
    expect(ids(await alice.home())).toEqual([own.id, kept.id]);
    expect(ids(await alice.get(`/api/v1/timelines/list/${list.id}`))).toEqual([kept.id]);
    await alice.post(`/api/v1/accounts/${carol.id}/un${action}`);
    expect(await alice.home()).toHaveLength(4);
  },
);
