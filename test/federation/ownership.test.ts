import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { startPeer, startScene } from "../support/server/index.ts";

/** Has `peer` answer WebFinger for the name in `handle` with `actor`, under `subject`. */
function point(peer, handle, actor, subject = handle) {
  const links = [{ rel: "self", type: "application/activity+json", href: actor.id }];
  peer.route(
    ({ url }) => new URL(url).searchParams.get("resource") === `acct:${handle}`,
    () => Response.json({ subject: `acct:${subject}`, links }),
  );
}

test("a domain that lends one handle to another server lends no other, even after a renaming", async () => {
  const { server, peer, alice, bob } = await startScene();
  const elsewhere = startPeer("https://other.example");
  const namesake = await elsewhere.actor("bob");
  point(peer, `guest@${peer.host}`, namesake);
  point(elsewhere, namesake.handle, namesake, bob.handle);
  expect((await alice.resolve(`guest@${peer.host}`)).acct).toBe(namesake.handle);

  const lodger = await elsewhere.actor("lodger");
  const lent = `lodger@${peer.host}`;
  point(peer, lent, lodger);
  point(elsewhere, lodger.handle, lodger, lent);
  const { id, acct } = await alice.resolve(lent);
  expect(acct).toBe(lent);
  const acctAfter = async (changes) => {
    await server.receive(lodger, lodger.activity("Update", lodger.update(changes)));
    return (await alice.get(`/api/v1/accounts/${id}`)).acct;
  };
  expect(await acctAfter({ name: "Lodger" })).toBe(lent);
  expect(await acctAfter({ preferredUsername: "bob" })).toBe(namesake.handle);

  await alice.publish(`@${bob.handle} For you alone`, { visibility: "direct" });
  expect(peer.received.map(({ inbox }) => inbox)).toEqual([bob.inbox]);
  expect(elsewhere.received).toEqual([]);
});

test("whoever forwards a signed direct post cannot make it one to somebody else", async () => {
  const { server, alice, bob } = await startScene();
  const carol = await startPeer("https://other.example").actor("carol");
  const create = await bob.prove(bob.activity("Create", bob.note({ to: [carol.id], cc: [] })));
  await server.receive(carol, create, { inbox: alice.inbox });
  expect(await alice.notifications()).toEqual([]);
  await server.receive(bob, create, { inbox: alice.inbox });
  expect(await alice.notifications()).toHaveLength(1);
});

test.each(["names", "redirects to"])(
  "a Create that %s another server's old post does not make it news, or lend it an id",
  async (how) => {
    const { server, alice, bob } = await startScene();
    await alice.follow(bob);
    const latest = await alice.publish("The latest");
    const old = bob.note({ published: "2020-01-01T00:00:00Z" });
    const elsewhere = startPeer("https://other.example");
    const carol = await elsewhere.actor("carol");
    elsewhere.route("/moved", () => Response.redirect(old.id));
    const named = how === "names" ? old.id : `${elsewhere.origin}/moved`;
    await server.receive(carol, carol.activity("Create", named));
    expect((await alice.home()).map(({ uri }) => uri)).toEqual([latest.uri, old.id]);
    expect(JSON.stringify(await alice.get(`${alice.inbox}?cursor=first`))).not.toContain(carol.id);
  },
);

test("a boost cannot take an id on another host, however its scheme is spelled", async () => {
  const { server, alice, bob } = await startScene();
  await alice.follow(bob);
  const { uri } = await alice.publish("Mine");
  const id = `${alice.uri}/statuses/1`.replace("http", "HTTP");
  await server.receive(bob, bob.activity("Announce", uri, { id, to: [PUBLIC] }));
  const [boost] = await alice.home();
  expect(new URL(boost.uri).host).toBe(bob.peer.host);
});

test("a group that nobody follows cannot draw the replies to a post that does not name it", async () => {
  const { server, alice, bob } = await startScene();
  const elsewhere = startPeer("https://other.example");
  const group = await elsewhere.actor("club", { type: "Group" });
  const [apart, within] = [bob.note(), bob.note({ cc: [group.id] })];
  for (const note of [apart, within]) {
    await server.receive(group, group.activity("Announce", note.id, { to: [PUBLIC] }));
    await alice.publish("Quite so", { in_reply_to_id: (await alice.resolve(note.id)).id });
  }
  const answered = elsewhere.receivedOfType("Create").map(({ object }) => object.inReplyTo);
  expect(answered).toEqual([within.id]);
});

test("a Flag shows the admin only posts that its server was given", async () => {
  const { server, peer, alice, bob } = await startScene();
  const flagged = async (posts) => {
    const flag = bob.activity("Flag", alice.uri, {
      object: [alice.uri, ...posts.map(({ uri }) => uri)],
    });
    await server.receive(bob, flag);
    const [{ post_ids }] = await server.rows("SELECT post_ids FROM reports ORDER BY id DESC");
    return JSON.parse(post_ids).sort();
  };
  const neighbour = await peer.actor("neighbour");
  const posts = [
    await alice.publish("Open"),
    await alice.publish(`@${neighbour.handle} To you`, { visibility: "direct" }),
    await alice.publish("For followers", { visibility: "private" }),
    await alice.publish("A note to myself", { visibility: "direct" }),
  ];
  const ids = posts.map(({ id }) => id);
  expect(await flagged(posts)).toEqual(ids.slice(0, 2));
  await alice.followedBy(neighbour);
  expect(await flagged(posts)).toEqual(ids.slice(0, 3));
});
