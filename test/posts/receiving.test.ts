import * as fc from "fast-check";
import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { advanceClock, mention, settle, startPeer, startScene } from "../support/server/index.ts";

const DAY = 86_400_000;
const ago = (seconds) => new Date(Date.now() - seconds * 1000).toISOString();

async function scene() {
  const cast = await startScene();
  const { server, alice } = cast;
  const account = await alice.follow(cast.bob);
  const create = async (actor, properties = {}) => {
    const note = actor.note(properties);
    await server.receive(actor, actor.activity("Create", note));
    return note;
  };
  /** Only what is stored: nothing is fetched. */
  const stored = async ({ id }) =>
    (await alice.get(`/api/v2/search?q=${encodeURIComponent(id)}`)).statuses[0];
  return { ...cast, account, create, stored };
}

test("every kind of post shows in the timeline, with its title and link", async () => {
  const { peer, alice, bob, create } = await scene();
  const types = ["Article", "Page", "Event", "Video", "Audio", "Image"];
  for (const type of types)
    await create(bob, { type, name: `The <${type}>`, url: `${peer.origin}/${type}` });
  await create(bob, {
    type: "Page",
    name: "Link",
    attachment: [{ type: "Link", href: "https://example.com/story" }],
  });
  await create(bob, {
    type: "Event",
    name: "Fair",
    startTime: "2030-05-01T18:00:00Z",
    location: { type: "Place", name: "The hall" },
  });
  const [event, link, ...others] = await alice.home();
  for (const [index, { content, url }] of others.reverse().entries()) {
    expect(url).toBe(`${peer.origin}/${types[index]}`);
    expect(content).toMatch(new RegExp(`href="${url}".*The &lt;${types[index]}&gt;.*Hello`));
  }
  expect(link.card).toMatchObject({ url: "https://example.com/story", title: "Link" });
  expect(event.content).toContain("2030-05-01 18:00 UTC, The hall");
});

test("a post's audience decides who here sees it", async () => {
  const { server, alice, bob, create } = await scene();
  const other = await server.createAccount("other");
  await create(bob, { to: [bob.followers], cc: [PUBLIC] });
  await create(bob, { to: [bob.followers], cc: [] });
  await create(bob, { ...mention(alice), to: [alice.uri], cc: [] });
  await create(bob, { to: [other.uri], cc: [] });
  const home = await alice.home();
  expect(home.map(({ visibility }) => visibility)).toEqual(["direct", "private", "unlisted"]);
  const seenByOther = await Promise.all(
    home.map(async ({ id }) => (await other.request("GET", `/api/v1/statuses/${id}`)).status),
  );
  expect(seenByOther).toEqual([404, 404, 200]);
  expect(await alice.get("/api/v1/timelines/public")).toEqual([]);
});

test("in whatever order and however often activities come, the end state is the same", async () => {
  const { server, peer, alice, bob, stored } = await scene();
  const carol = await peer.actor("carol");
  const order = fc.array(fc.nat(), { minLength: 30, maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(order, fc.boolean(), async (ranks, together) => {
      // Not served, so that only what is delivered counts.
      const fresh = (properties) => ({
        ...bob.note(),
        id: `${bob.id}/${crypto.randomUUID()}`,
        published: ago(60),
        ...properties,
      });
      const [note, doomed] = [fresh({ content: "One" }), fresh(mention(alice))];
      const reply = fresh({ inReplyTo: note.id });
      const own = await alice.publish("Mine");
      const [like, boost] = [
        carol.activity("Like", own.uri),
        carol.activity("Announce", own.uri, { to: [PUBLIC] }),
      ];
      const activities = [
        [bob, bob.activity("Create", note)],
        [bob, bob.activity("Update", { ...note, content: "Two", updated: ago(40) })],
        [bob, bob.activity("Update", { ...note, content: "Three", updated: ago(20) })],
        [bob, bob.activity("Create", reply)],
        [carol, carol.activity("Like", note.id)],
        [bob, bob.activity("Create", doomed)],
        [bob, bob.activity("Update", { ...doomed, content: "Edited", updated: ago(20) })],
        [bob, bob.activity("Delete", doomed.id)],
        [carol, like],
        [carol, carol.activity("Undo", like)],
        [carol, boost],
        [carol, carol.activity("Undo", boost.id)],
        [bob, bob.activity("Like", own.uri)],
        [bob, bob.activity("EmojiReact", own.uri, { content: "🎉" })],
        [bob, bob.activity("Announce", own.uri, { to: [PUBLIC] })],
      ];
      const shuffled = [...activities, ...activities]
        .map((pair, index) => ({ pair, rank: ranks[index] }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ pair }) => pair);
      if (together) await Promise.all(shuffled.map((pair) => server.receive(...pair)));
      else for (const pair of shuffled) await server.receive(...pair);

      const status = await stored(note);
      expect(status).toMatchObject({ content: "Three", replies_count: 1, favourites_count: 1 });
      expect((await stored(reply)).in_reply_to_id).toBe(status.id);
      expect(await stored(doomed)).toBeUndefined();
      expect(await alice.get(`/api/v1/statuses/${own.id}`)).toMatchObject({
        favourites_count: 1,
        reblogs_count: 1,
      });
      const news = (await alice.notifications()).filter(({ status }) => status.id >= own.id);
      expect(news.map(({ type, account }) => `${type} ${account.username}`).sort()).toEqual([
        "favourite bob",
        "reblog bob",
      ]);
    }),
    { seed: 3, numRuns: 8, endOnFailure: true },
  );
});

test("an actor cannot create, change or delete what is another's", async () => {
  const { server, peer, alice, bob, create, stored } = await scene();
  const note = await create(bob, { content: "True" });
  const own = await alice.publish("Mine");
  for (const mallory of [
    await peer.actor("mallory"),
    await startPeer("https://other.example").actor("mallory"),
  ]) {
    const invented = { ...note, id: `${bob.id}/invented`, content: "False" };
    const edit = { ...note, content: "False", updated: ago(0) };
    for (const [type, object] of [
      ["Create", invented],
      ["Announce", invented],
      ["Update", edit],
      ["Update", { ...edit, attributedTo: mallory.id }],
      ["Update", { ...edit, id: own.uri, attributedTo: mallory.id }],
      ["Update", { ...bob.document, name: "False" }],
      ["Delete", note.id],
      ["Delete", own.uri],
      ["Delete", bob.id],
      ["Delete", `${bob.id}/later`],
    ]) {
      await server.receive(mallory, mallory.activity(type, object, { to: [PUBLIC] }));
    }
    expect(await stored(invented)).toBeUndefined();
  }
  await create(bob, { id: `${bob.id}/later`, content: "Later" });
  const home = await alice.home();
  expect(home.map(({ content }) => content)).toEqual(["Later", "<p>Mine</p>", "True"]);
  expect(home[0].account.display_name).not.toBe("False");
});

test("a boosted post is fetched from its own server, whatever was embedded", async () => {
  const { server, alice, bob } = await scene();
  const note = (await startPeer("https://other.example").actor("carol")).note({ content: "True" });
  await server.receive(
    bob,
    bob.activity("Announce", { ...note, content: "False" }, { to: [PUBLIC] }),
  );
  expect(await alice.home()).toMatchObject([
    {
      account: { username: "bob" },
      reblog: { content: "True", reblogs_count: 1, account: { acct: "carol@other.example" } },
    },
  ]);
});

test("a reply's missing parents are fetched, up to twenty", async () => {
  const { peer, alice, bob, create, stored } = await scene();
  const chain = [];
  for (let index = 0; index < 25; index++)
    chain.push(bob.note({ inReplyTo: chain.at(-1)?.id, published: ago(100 - index) }));
  const reply = await stored(await create(bob, { inReplyTo: chain.at(-1).id }));
  const { ancestors } = await alice.get(`/api/v1/statuses/${reply.id}/context`);
  await settle();
  expect(ancestors.map(({ uri }) => uri)).toEqual(chain.slice(5).map(({ id }) => id));
  expect(peer.requests.filter(({ url }) => url.includes("/notes/"))).toHaveLength(20);
});

test("looking at the thread of a post that was searched for fetches its parents", async () => {
  const { alice, bob } = await startScene();
  const top = bob.note();
  const middle = bob.note({ inReplyTo: top.id });
  const { id } = await alice.resolve(bob.note({ inReplyTo: middle.id }).id);
  await alice.get(`/api/v1/statuses/${id}/context`);
  await settle();
  expect(
    (await alice.get(`/api/v1/statuses/${id}/context`)).ancestors.map(({ uri }) => uri),
  ).toEqual([top.id, middle.id]);
});

test("posts that answer each other in a circle make a finite thread", async () => {
  const { alice, bob, create, stored } = await scene();
  const one = await create(bob, { id: `${bob.id}/one`, inReplyTo: `${bob.id}/two` });
  await create(bob, { id: `${bob.id}/two`, inReplyTo: one.id });
  const { ancestors, descendants } = await alice.get(
    `/api/v1/statuses/${(await stored(one)).id}/context`,
  );
  expect([...ancestors, ...descendants].map(({ uri }) => uri)).toEqual([`${bob.id}/two`]);
});

test("looking at a remote account fetches its recent and pinned posts, and later the actor again", async () => {
  const { server, peer, alice, bob } = await startScene();
  const notes = Array.from({ length: 30 }, (_, index) =>
    bob.note({ content: `Post ${index}`, published: ago(index * 60) }),
  );
  const pinned = bob.note({ content: "Pinned", published: ago(9000) });
  const items = notes.map((note, index) => bob.activity("Create", index % 2 ? note : note.id));
  const { featured } = bob.update({ featured: `${bob.id}/featured` });
  peer.serve(featured, { id: featured, type: "OrderedCollection", orderedItems: [pinned.id] });
  peer.serve(bob.outbox, {
    id: bob.outbox,
    type: "OrderedCollection",
    totalItems: 31,
    first: `${bob.outbox}?page=1`,
  });
  peer.serve(`${bob.outbox}?page=1`, { type: "OrderedCollectionPage", orderedItems: items });

  const { id } = await alice.resolve(bob.handle);
  const contents = async (query) =>
    (await alice.get(`/api/v1/accounts/${id}/statuses?${query}`)).map(({ content }) => content);
  expect(await contents("limit=40")).toEqual([
    ...notes.slice(0, 19).map(({ content }) => content),
    "Pinned",
  ]);
  expect(await contents("pinned=true")).toEqual(["Pinned"]);

  await server.receive(bob, bob.activity("Remove", pinned.id, { target: featured }));
  await server.receive(bob, bob.activity("Add", notes[25].id, { target: featured }));
  expect(await contents("pinned=true")).toEqual(["Post 25"]);

  bob.update({ name: "Renamed" });
  advanceClock(2 * DAY);
  await alice.get(`/api/v1/accounts/${id}`);
  await settle();
  expect(await alice.get(`/api/v1/accounts/${id}`)).toMatchObject({
    display_name: "Renamed",
    statuses_count: 31,
  });
});

test("an actor's Update is applied unless a later one has been, and moves its inbox", async () => {
  const { server, peer, alice, bob, account } = await scene();
  await alice.followedBy(bob);
  const update = (name, updated) =>
    server.receive(
      bob,
      bob.activity("Update", {
        ...bob.document,
        name,
        updated,
        endpoints: { sharedInbox: `${peer.origin}/new/inbox` },
      }),
    );
  await update("Later", ago(10));
  await update("Earlier", ago(20));
  expect((await alice.get(`/api/v1/accounts/${account.id}`)).display_name).toBe("Later");
  await alice.publish("Hello");
  expect(peer.received.at(-1).inbox).toBe(`${peer.origin}/new/inbox`);
});

test("a deleted actor's posts, follows and reactions go, and a late activity brings nothing back", async () => {
  const { server, alice, bob, create } = await scene();
  await alice.followedBy(bob);
  const own = await alice.publish("Mine");
  await create(bob, { inReplyTo: own.uri });
  await server.receive(bob, bob.activity("Like", own.uri));
  await server.receive(bob, bob.activity("Delete", bob.id));
  await create(bob, mention(alice));
  expect(await alice.home()).toMatchObject([
    {
      id: own.id,
      replies_count: 0,
      favourites_count: 0,
      account: { followers_count: 0, following_count: 0 },
    },
  ]);
  expect(await alice.notifications()).toEqual([]);
  expect(await server.rows("SELECT id FROM posts")).toEqual([{ id: own.id }]);
});

test("after RETENTION_DAYS the cron removes remote posts, but none that anybody here touched", async () => {
  const { server, alice, bob, create, stored } = await scene();
  const own = await alice.publish("Mine");
  const touch = async (action) => {
    const note = await create(bob);
    const { id } = await stored(note);
    await (action
      ? alice.post(`/api/v1/statuses/${id}/${action}`)
      : alice.publish("Answer", { in_reply_to_id: id }));
    return note;
  };
  const kept = [
    await touch("favourite"),
    await touch("reblog"),
    await touch(null),
    await create(bob, mention(alice)),
    await create(bob, { inReplyTo: own.uri }),
  ];
  kept.push(bob.note({ to: [`${bob.id}/friends`], cc: [] }));
  await server.receive(bob, bob.activity("Create", kept.at(-1)), { inbox: alice.inbox });
  const untouched = await create(bob);
  advanceClock(29 * DAY);
  await server.cron();
  expect(await stored(untouched)).toBeDefined();
  advanceClock(2 * DAY);
  await server.cron();
  expect(await stored(untouched)).toBeUndefined();
  for (const note of [...kept, { id: own.uri }]) expect(await stored(note)).toBeDefined();
});

test("an Update that names nobody and overtakes its Create is shown once the Create has come", async () => {
  const { server, alice, bob, stored } = await scene();
  const note = bob.note({ ...mention(alice), published: ago(60) });
  const edit = (content, updated) =>
    bob.activity("Update", { ...note, content, updated, to: undefined, cc: undefined });
  await server.receive(bob, edit("Second edit", ago(10)), { inbox: alice.inbox });
  await server.receive(bob, edit("First edit", ago(20)));
  expect(await stored(note)).toBeUndefined();
  expect(await alice.notifications()).toEqual([]);

  await server.receive(bob, bob.activity("Create", note));
  expect(await alice.home()).toMatchObject([{ content: "Second edit", visibility: "public" }]);
  expect(await alice.notifications()).toMatchObject([{ type: "mention" }]);
});

test("an Update that only names its post applies what is fetched, dated or not", async () => {
  const { server, bob, create, stored } = await scene();
  const note = await create(bob);
  bob.note({ ...note, content: "Edited" });
  await server.receive(bob, bob.activity("Update", note.id));
  expect((await stored(note)).content).toBe("Edited");
});

test("an Update that changes nothing is no edit, whoever sends it", async () => {
  const { server, peer, bob, create, stored } = await scene();
  const note = await create(bob, { published: ago(60) });
  const mallory = await peer.actor("mallory");
  await server.receive(bob, bob.activity("Update", note));
  await server.receive(mallory, mallory.activity("Update", note.id));
  expect((await stored(note)).edited_at).toBeNull();
});

test("an Update of an old post that was never here does not put it on top", async () => {
  const { server, alice, bob, create } = await scene();
  const recent = await create(bob);
  const old = bob.note({ published: ago(3 * 86_400), updated: ago(0) });
  await server.receive(bob, bob.activity("Update", old));
  expect((await alice.home()).map(({ uri }) => uri)).toEqual([recent.id, old.id]);
});

test("of many edits at once the latest wins, also if it restores the first text", async () => {
  const { server, bob, create, stored } = await scene();
  for (const contents of ["ABCDEFGH", "AB0"]) {
    const note = await create(bob, { content: "0", published: ago(60) });
    const edits = [...contents].map((content, index) =>
      bob.request(
        server.inbox,
        bob.activity("Update", { ...note, content, updated: ago(30 - index) }),
      ),
    );
    await Promise.all((await Promise.all(edits)).map((request) => server.fetch(request)));
    expect((await stored(note)).content).toBe(contents.at(-1));
  }
});

test("each object of a Create, an Update or a Delete counts, up to five", async () => {
  const { server, alice, bob } = await scene();
  const notes = [..."ABCDEF"].map((content) => bob.note({ content, published: ago(60) }));
  const contents = async () => (await alice.home()).map(({ content }) => content).join("");
  const tooMany = await server.fetch(
    await bob.request(server.inbox, bob.activity("Create", notes)),
  );
  expect([tooMany.status, await contents()]).toEqual([413, ""]);

  await server.receive(bob, bob.activity("Delete", [notes[0].id, notes[1].id]));
  await server.receive(bob, bob.activity("Create", notes.slice(0, 5)));
  expect(await contents()).toBe("EDC");
  const edits = notes.slice(2, 4).map((note) => ({ ...note, content: note.content.toLowerCase() }));
  await server.receive(bob, bob.activity("Update", edits));
  expect(await contents()).toBe("Edc");
});

test("a Like that overtakes a followers-only post counts, if its actor may see the post", async () => {
  const { server, peer, bob, stored } = await scene();
  const [carol, dave, stranger] = await Promise.all(
    ["carol", "dave", "stranger"].map((name) => peer.actor(name)),
  );
  const note = bob.note({ to: [bob.followers], cc: [carol.id, dave.id] });
  for (const actor of [carol, dave, stranger])
    await server.receive(actor, actor.activity("Like", note.id));
  await server.receive(dave, dave.activity("Undo", { type: "Like", object: note.id }));
  await server.receive(bob, bob.activity("Create", note));
  expect((await stored(note)).favourites_count).toBe(1);
});

test("a fetched post with only an `audience` is as open as that audience", async () => {
  const { peer, alice, bob } = await scene();
  const seenAs = async (audience) =>
    (await alice.resolve(bob.note({ audience, to: undefined, cc: undefined }).id))?.visibility;
  expect(await seenAs(PUBLIC)).toBe("public");
  expect(await seenAs(`${peer.origin}/categories/news`)).toBe("unlisted");
  expect(await seenAs(bob.followers)).toBe("private");
  expect(await seenAs(alice.uri)).toBe("direct");
  expect(await seenAs("https://elsewhere.example/users/carol")).toBeUndefined();
  expect(await seenAs(undefined)).toBeUndefined();
});

test("a boost brings its booster's own followers-only post along, which cannot be fetched", async () => {
  const { server, alice, bob } = await scene();
  const audience = { to: [bob.followers], cc: [] };
  const note = { ...bob.note(audience), id: `${bob.id}/notes/unserved` };
  await server.receive(bob, bob.activity("Announce", note, audience));
  expect((await alice.home())[0].reblog).toMatchObject({ uri: note.id, visibility: "private" });
});

test("the first look at a remote profile waits for its posts", async () => {
  const { server, peer, alice, bob } = await startScene();
  await alice.followedBy(bob);
  const note = bob.note();
  peer.serve(bob.outbox, { id: bob.outbox, type: "OrderedCollection", orderedItems: [note] });
  const { id } = await server.stranger.get(`/api/v1/accounts/lookup?acct=${bob.handle}`);
  expect(await alice.get(`/api/v1/accounts/${id}/statuses`)).toMatchObject([{ uri: note.id }]);
});

test("each receiver of a blind copy gets it once, and is not shown to the others", async () => {
  const { server, alice, bob } = await startScene();
  const blind = [await server.createAccount("carol"), await server.createAccount("dave")];
  const create = bob.activity("Create", bob.note({ to: [alice.uri], cc: [] }));
  for (const { inbox } of [...blind, alice, ...blind]) await server.receive(bob, create, { inbox });
  for (const account of [alice, ...blind]) {
    expect(await account.home()).toMatchObject([{ visibility: "direct" }]);
    expect(await account.notifications()).toMatchObject([{ type: "mention" }]);
    expect(await account.get("/api/v1/conversations")).toHaveLength(1);
  }
  const [{ accounts }] = await alice.get("/api/v1/conversations");
  expect(accounts.map(({ acct }) => acct)).toEqual([bob.handle]);
});

test("a group's Undo takes back its Announce of a Create", async () => {
  const { server, peer, alice, bob } = await startScene();
  const group = await peer.actor("garden", { type: "Group" });
  await alice.follow(group);
  const announce = group.activity("Announce", bob.activity("Create", bob.note()));
  await server.receive(group, announce);
  expect(await alice.home()).toHaveLength(1);
  await server.receive(group, group.activity("Undo", announce));
  expect(await alice.home()).toEqual([]);
});
