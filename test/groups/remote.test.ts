import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { startPeer, startServer } from "../support/server/index.ts";

/** Alice follows a remote group. One author is on its server, and one on another. */
async function scene() {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const home = startPeer("https://forum.example");
  const group = await home.actor("garden", { type: "Group" });
  const neighbour = await home.actor("ned");
  const author = await startPeer("https://far.example").actor("ann");
  await alice.follow(group);
  const announce = (object) =>
    server.receive(
      group,
      group.activity("Announce", object, { to: [PUBLIC], cc: [group.followers] }),
    );
  const page = (by, fields = {}) => by.note({ type: "Page", audience: group.id, ...fields });
  const shown = async () => (await alice.home()).map(({ reblog }) => reblog);
  return { server, alice, home, group, neighbour, author, announce, page, shown };
}

test("a post announced in both forms, in either order, is shown once under its author", async () => {
  const { author, announce, page, shown } = await scene();
  const [first, second] = [page(author), page(author)];
  await announce(author.activity("Create", first));
  await announce({ ...first, actor: author.id });
  await announce(second.id);
  await announce(author.activity("Create", second));
  expect(await shown()).toMatchObject(
    [second, first].map(({ id }) => ({ uri: id, account: { acct: author.handle } })),
  );
});

test("what a group embeds from another server counts only as that server tells it", async () => {
  const { alice, author, announce, page, shown } = await scene();
  const real = page(author, { content: "Real" });
  const forged = { ...real, content: "Forged", updated: new Date().toISOString() };
  await announce(author.activity("Create", forged));
  await announce(author.activity("Update", forged));
  await announce(author.activity("Create", { ...real, id: `${real.id}-invented` }));
  await announce(author.activity("Create", page(author, { to: [author.followers] })));
  const [status, ...others] = await shown();
  expect([status.content, others]).toEqual([expect.stringContaining("Real"), []]);

  await announce(author.activity("Delete", real.id));
  expect((await alice.get(`/api/v1/statuses/${status.id}`)).uri).toBe(real.id);
});

test.each(["author", "neighbour"])("an edit and a deletion by the %s take effect", async (who) => {
  const made = await scene();
  const { alice, announce, page, shown } = made;
  const by = made[who];
  const post = page(by);
  await announce(by.activity("Create", post));
  await announce(by.activity("Update", page(by, { ...post, content: "New", updated: new Date() })));
  const [status] = await shown();
  expect(status.content).toContain("New");

  by.peer.route(post.id, () => new Response(null, { status: 410 }));
  await announce(by.activity("Delete", post.id));
  expect((await alice.refusal("GET", `/api/v1/statuses/${status.id}`)).status).toBe(404);
});

test("a moderator's removal holds against either form, until it is undone", async () => {
  const { neighbour, author, announce, page, shown } = await scene();
  const post = page(author);
  const removal = neighbour.activity("Delete", post.id, { summary: "Off topic" });
  await announce(author.activity("Create", post));
  await announce(removal);
  await announce(author.activity("Create", post));
  await announce(post.id);
  expect(await shown()).toEqual([]);
  await announce(neighbour.activity("Undo", removal));
  expect(await shown()).toMatchObject([{ uri: post.id }]);
});

test("votes, and posts of a group that nobody follows, cost no task and only the row that counts them", async () => {
  const { server, home, author, announce, page } = await scene();
  const unfollowed = await home.actor("other", { type: "Group" });
  const post = page(author);
  const like = author.activity("Like", post.id);
  await server.receive(unfollowed, unfollowed.activity("Announce", like));
  const costs = await server.measure(async () => {
    for (const vote of [like, author.activity("Dislike", post.id), author.activity("Undo", like)])
      await announce(vote);
    await server.receive(
      unfollowed,
      unfollowed.activity("Announce", author.activity("Create", post)),
    );
  });
  expect(costs.map(({ messages, rowsWritten }) => [messages.length, rowsWritten])).toEqual(
    Array(4).fill([0, 1]),
  );
});

test("a post from the group's own server needs no fetch once its author is known", async () => {
  const { server, neighbour, announce, page, shown } = await scene();
  await announce(neighbour.activity("Create", page(neighbour)));
  const costs = await server.measure(() => announce(neighbour.activity("Create", page(neighbour))));
  expect(costs).toMatchObject([{ messages: [], fetched: [] }]);
  expect(await shown()).toHaveLength(2);
});

test("a comment joins its thread, not the timeline", async () => {
  const { alice, neighbour, author, announce, page, shown } = await scene();
  const post = page(author);
  const comment = neighbour.note({ inReplyTo: post.id });
  await announce(author.activity("Create", post));
  await announce(neighbour.activity("Create", comment));
  const [status, ...others] = await shown();
  expect(others).toEqual([]);
  const { descendants } = await alice.get(`/api/v1/statuses/${status.id}/context`);
  expect(descendants).toMatchObject([{ uri: comment.id }]);
});

test.each(["activity", "post"])("a reply reaches a group that announces the %s", async (form) => {
  const { alice, home, group, author, announce, shown } = await scene();
  const note = author.note({ tag: [{ type: "Mention", href: group.id }] });
  await announce(form === "post" ? note.id : author.activity("Create", note));
  await alice.publish("Mine too", { in_reply_to_id: (await shown())[0].id });
  const [{ object }] = home.receivedOfType("Create");
  expect(object).toMatchObject({ inReplyTo: note.id, audience: group.id });
  expect(object.cc).toContain(group.id);
});
