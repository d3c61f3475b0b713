import { describe, expect, test } from "vitest";
import { advanceClock, mention, startPeer } from "../support/server/index.ts";
import { accts, community, ids, walk } from "./support.ts";

describe("home", () => {
  test("shows replies to its owner, to their own author and to those followed, old ones too", async () => {
    const { alice, bob, carol, dave } = await community("alice", "bob", "carol", "dave");
    await alice.follow(carol);
    const parents = await Promise.all([alice, bob, carol, dave].map((one) => one.publish("Hi")));
    const answer = () =>
      Promise.all([
        ...parents.map(({ id }) => bob.publish("Re", { in_reply_to_id: id })),
        bob.publish("Look, @alice", { in_reply_to_id: parents[3].id }),
      ]);
    const before = await answer();
    await alice.follow(bob);
    const after = await answer();
    const home = ids(await alice.home());
    for (const replies of [before, after])
      expect(replies.map(({ id }) => home.includes(id))).toEqual([true, true, true, false, true]);
    expect(ids(await bob.home())).toContain(after[3].id);
  });

  test("judges a reply by whom it addresses until its parent comes, as a list does", async () => {
    const { server, alice } = await community("alice");
    const peer = startPeer();
    const [bob, carol, dave] = await Promise.all(
      ["bob", "carol", "dave"].map((name) => peer.actor(name)),
    );
    const members = ids([await alice.follow(bob), await alice.follow(carol)]);
    const list = await alice.post("/api/v1/lists", { title: "Both" });
    await alice.post(`/api/v1/lists/${list.id}/accounts`, { account_ids: members });
    const parent = `${bob.id}/late`;
    const replies = [[], [carol.id], [dave.id]].map((cc) => bob.note({ inReplyTo: parent, cc }));
    for (const reply of replies) await server.receive(bob, bob.activity("Create", reply));
    const expectShown = async (expected) => {
      for (const name of ["home", `list/${list.id}`]) {
        const uris = (await alice.get(`/api/v1/timelines/${name}`)).map(({ uri }) => uri);
        expect(
          replies.map(({ id }) => uris.includes(id)),
          name,
        ).toEqual(expected);
      }
    };
    await expectShown([true, true, false]);
    await server.receive(bob, bob.activity("Create", bob.note({ id: parent })));
    await expectShown([true, true, true]);
  });
});

describe("a list", () => {
  async function withList(fields = {}) {
    const people = await community("alice", "bob", "carol", "dave");
    const { alice, bob, carol } = people;
    await alice.follow(bob);
    await alice.follow(carol);
    const earlier = await bob.publish("Earlier");
    const { id } = await alice.post("/api/v1/lists", { title: "Friends", ...fields });
    const path = `/api/v1/lists/${id}`;
    await alice.post(`${path}/accounts?account_ids[]=${bob.id}`);
    const timeline = async () => ids(await alice.get(`/api/v1/timelines/list/${id}`));
    return { ...people, earlier, path, timeline };
  }

  test("shows its members' posts, for as long as they are members and followed", async () => {
    const { alice, bob, carol, earlier, path, timeline } = await withList();
    const other = await carol.publish("Not on the list");
    const later = await bob.publish("Later");
    expect(await timeline()).toEqual([later.id, earlier.id]);
    expect(await alice.get(`/api/v1/accounts/${bob.id}/lists`)).toMatchObject([
      { title: "Friends" },
    ]);
    await alice.post(`${path}/accounts`, { account_ids: [carol.id, bob.id] });
    expect(accts(await alice.get(`${path}/accounts?limit=0`))).toEqual(["carol", "bob"]);
    await alice.post(`/api/v1/accounts/${bob.id}/unfollow`);
    expect(await timeline()).toEqual([other.id]);
    await alice.delete(`${path}/accounts`, new URLSearchParams({ "account_ids[]": carol.id }));
    expect([await timeline(), await alice.get(`${path}/accounts`)]).toEqual([[], []]);
  });

  test("shows replies by its policy", async () => {
    const { alice, bob, carol, dave, path, timeline } = await withList();
    const parents = await Promise.all([alice, bob, carol, dave].map((one) => one.publish("Hi")));
    const shown = async (replies_policy) => {
      await alice.put(path, { replies_policy });
      const replies = await Promise.all(
        parents.map(({ id }) => bob.publish("Re", { in_reply_to_id: id })),
      );
      const entries = await timeline();
      return replies.map(({ id }) => entries.includes(id));
    };
    expect(await shown("list")).toEqual([true, true, false, false]);
    expect(await shown("followed")).toEqual([true, true, true, false]);
    await alice.post(`${path}/accounts`, { account_ids: [carol.id] });
    expect(await shown("list")).toEqual([true, true, true, false]);
    expect(await shown("none")).toEqual([true, true, false, false]);
  });

  test("that is exclusive keeps its members out of home", async () => {
    const { alice, bob, timeline } = await withList({ exclusive: true });
    const { id } = await bob.publish("Only on the list");
    expect(await timeline()).toContain(id);
    expect(ids(await alice.home())).not.toContain(id);
  });

  test("keeps a member who moves, under the new account", async () => {
    const { server, alice } = await community("alice");
    const old = await startPeer().actor("old");
    const successor = await startPeer("https://new.example").actor("new", {
      alsoKnownAs: [old.id],
    });
    const members = `/api/v1/lists/${(await alice.post("/api/v1/lists", { title: "Far" })).id}/accounts`;
    await alice.post(members, { account_ids: [(await alice.follow(old)).id] });
    await server.receive(old, old.activity("Move", old.id, { target: successor.id }));
    expect(accts(await alice.get(members))).toEqual([successor.handle]);
  });

  test("is its owner's alone, takes only followed accounts, and leaves nothing behind", async () => {
    const { server, alice, bob, carol, dave, path } = await withList();
    for (const method of ["GET", "PUT", "DELETE"])
      expect((await bob.refusal(method, path)).status).toBe(404);
    expect(
      (await alice.refusal("POST", `${path}/accounts`, { account_ids: [carol.id, dave.id] }))
        .status,
    ).toBe(422);
    expect(accts(await alice.get(`${path}/accounts`))).toEqual(["bob"]);
    expect((await alice.refusal("PUT", path, { title: " " })).status).toBe(422);
    await alice.delete(path);
    expect(await alice.get("/api/v1/lists")).toEqual([]);
    expect(
      await server.rows("SELECT * FROM timeline_entries WHERE timeline LIKE 'list:%'"),
    ).toEqual([]);
  });
});

test("conversations group direct posts by thread, with the latest on top", async () => {
  const { alice, bob, carol } = await community("alice", "bob", "carol");
  const say = (one, text, parent?) =>
    one.publish(text, { visibility: "direct", in_reply_to_id: parent?.id });
  const seen = async (one) =>
    (await walk(one, "/api/v1/conversations/?limit=1")).map(
      ({ id, unread, accounts, last_status }) => [id, last_status.id, unread, ...accts(accounts)],
    );
  const first = await say(alice, "@bob one");
  const other = await say(carol, "@bob two");
  const reply = await say(bob, "@alice three", first);
  expect(await seen(bob)).toEqual([
    [first.id, reply.id, false, "alice"],
    [other.id, other.id, true, "carol"],
  ]);
  expect(await seen(alice)).toEqual([[first.id, reply.id, true, "bob"]]);
  await alice.post(`/api/v1/conversations/${first.id}/read`);
  expect(await seen(alice)).toEqual([[first.id, reply.id, false, "bob"]]);
  await bob.delete(`/api/v1/statuses/${reply.id}`);
  expect(await seen(alice)).toEqual([[first.id, first.id, false, "bob"]]);
  expect((await carol.refusal("DELETE", `/api/v1/conversations/${first.id}`)).status).toBe(404);
  await alice.delete(`/api/v1/conversations/${first.id}`);
  expect([(await seen(alice)).length, (await seen(bob)).length]).toEqual([0, 2]);
});

test("direct posts that come out of order are one conversation", async () => {
  const { server, alice } = await community("alice");
  const bob = await startPeer().actor("bob");
  const uriOf = (n) => `${bob.id}/direct/${n}`;
  for (const n of [1, 4, 3, 2]) {
    const note = bob.note({
      ...mention(alice),
      id: uriOf(n),
      inReplyTo: n > 1 ? uriOf(n - 1) : null,
      to: [],
    });
    await server.receive(bob, bob.activity("Create", note));
    expect(await alice.get("/api/v1/conversations")).toHaveLength(n > 2 ? 2 : 1);
  }
});

test.each(["bookmark", "favourite"])(
  "%ss are listed in the order in which they were made",
  async (action) => {
    const { alice } = await community("alice");
    const posts = ids([
      await alice.publish("1"),
      await alice.publish("2"),
      await alice.publish("3"),
    ]);
    for (const index of [2, 0, 1, 0])
      await alice.post(`/api/v1/statuses/${posts[index]}/${action}`);
    expect(ids(await walk(alice, `/api/v1/${action}s?limit=2`))).toEqual([
      posts[1],
      posts[0],
      posts[2],
    ]);
    await alice.post(`/api/v1/statuses/${posts[0]}/un${action}`);
    expect(ids(await alice.get(`/api/v1/${action}s`))).toEqual([posts[1], posts[2]]);
  },
);

test("those who liked or boosted are listed once each, and a private boost only to its audience", async () => {
  const { server, alice, carol } = await community("alice", "carol");
  const bob = await startPeer().actor("bob");
  const { id, uri } = await alice.publish("Hello");
  const path = `/api/v1/statuses/${id}`;
  await server.receive(bob, bob.activity("Like", uri));
  await server.receive(bob, bob.activity("EmojiReact", uri, { content: "🌿" }));
  await carol.post(`${path}/reblog`, { visibility: "private" });
  expect(accts(await alice.get(`${path}/favourited_by`))).toEqual(["bob@peer.example"]);
  expect(accts(await alice.get(`${path}/reblogged_by`))).toEqual(["carol"]);
  expect(await server.stranger.get(`${path}/reblogged_by`)).toEqual([]);
});

test("hashtags combine, and timelines part local from remote", async () => {
  const { alice } = await community("alice");
  const a = await alice.publish("#a");
  const b = await alice.publish("#b");
  const both = await alice.publish("#a #b");
  const note = (await startPeer().actor("bob")).note({ tag: [{ type: "Hashtag", name: "#a" }] });
  const remote = await alice.resolve(note.id);
  const read = async (path) => ids(await alice.get(`/api/v1/${path}`));
  expect(await read("timelines/tag/a?any[]=b")).toEqual(ids([remote, both, b, a]));
  expect(await read("timelines/tag/a?all[]=B&all[]=b")).toEqual([both.id]);
  expect(await read("timelines/tag/a?none[]=b&local=true")).toEqual([a.id]);
  expect(await read("timelines/tag/a?remote=true")).toEqual([remote.id]);
  expect(await read("timelines/public?local=true")).toEqual(ids([both, b, a]));
  expect(await read(`accounts/${alice.id}/statuses?tagged=b`)).toEqual(ids([both, b]));
  await alice.put(`/api/v1/statuses/${a.id}`, { status: "Untagged" });
  expect(await read("timelines/tag/a?local=true")).toEqual([both.id]);
});

test("a remote poll is fetched again when it is stale, and no more after its end", async () => {
  const { server, alice } = await community("alice");
  const bob = await startPeer().actor("bob");
  const endTime = new Date(Date.now() + 3_600_000).toISOString();
  const serve = (totalItems) =>
    bob.note({
      id: `${bob.id}/poll`,
      type: "Question",
      endTime,
      oneOf: ["Tea", "Coffee"].map((name) => ({ type: "Note", name, replies: { totalItems } })),
    });
  const { id } = await alice.resolve(serve(1).id);
  const votesAfter = async (minutes, served, viewer = alice) => {
    serve(served);
    advanceClock(minutes * 60_000);
    return (await viewer.get(`/api/v1/polls/${id}`)).options[0].votes_count;
  };
  expect(await votesAfter(1, 2)).toBe(1);
  expect(await votesAfter(5, 2, server.stranger)).toBe(1);
  expect(await votesAfter(0, 2)).toBe(2);
  expect(await votesAfter(1, 3)).toBe(2);
  expect(await votesAfter(60, 4)).toBe(4);
  expect(await votesAfter(60, 5)).toBe(4);
});
