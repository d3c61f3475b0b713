import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { png } from "../support/sample-media.ts";
import { form, snapshot, startPeer, startScene, startServer } from "../support/server/index.ts";

async function scene() {
  const cast = await startScene();
  await cast.alice.followedBy(cast.bob);
  return { ...cast, last: (type) => cast.peer.receivedOfType(type).at(-1) };
}

test("each visibility is addressed as Mastodon expects, and is served as it was sent", async () => {
  const { server, alice, bob, last } = await scene();
  const followers = `${alice.uri}/followers`;
  const expected = {
    public: { to: [PUBLIC], cc: [followers, bob.id] },
    unlisted: { to: [followers], cc: [PUBLIC, bob.id] },
    private: { to: [followers], cc: [bob.id] },
    direct: { to: [bob.id], cc: [] },
  };
  for (const [visibility, addressing] of Object.entries(expected)) {
    const { uri } = await alice.publish(`@${bob.handle} hello`, { visibility });
    expect(last("Create")).toMatchObject({ ...addressing, object: addressing });
    expect(await (await server.fetch(await bob.get(uri))).json()).toMatchObject(
      last("Create").object,
    );
  }
});

test("mentions, hashtags and emoji agree with their tags, and the mentioned get the post", async () => {
  const { server, peer, alice, last } = await scene();
  const elsewhere = startPeer("https://elsewhere.example");
  const carol = await elsewhere.actor("carol");
  const { url } = await server.admin.post("/emojis", form({ shortcode: "wave", image: png() }));
  await alice.publish(
    "@carol@elsewhere.example @nobody@elsewhere.example #東京 :wave: :none: <b>",
    {
      spoiler_text: "Greetings",
      language: "ja",
    },
  );
  const create = last("Create");
  const hashtag = `${server.origin}/tags/${encodeURIComponent("東京")}`;
  expect(create.object).toMatchObject({
    type: "Note",
    summary: "Greetings",
    sensitive: true,
    contentMap: { ja: create.object.content },
    tag: [
      { type: "Mention", href: carol.id, name: "@carol@elsewhere.example" },
      { type: "Hashtag", href: hashtag, name: "#東京" },
      { type: "Emoji", name: ":wave:", icon: { type: "Image", url } },
    ],
  });
  expect(create.object.content).toContain(`<a href="${carol.id}" class="u-url mention">`);
  expect(create.object.content).toContain(
    `<a href="${hashtag}" class="mention hashtag" rel="tag">`,
  );
  expect(create.object.content).toMatch(/@nobody@elsewhere\.example .* :wave: :none: &lt;b&gt;/);
  expect(elsewhere.receivedOfType("Create")).toEqual([create]);
  expect([await peer.verifyLdSignature(create), await peer.verifyProof(create)]).toEqual([
    true,
    true,
  ]);
});

test("what Mastodon forwards has an LD signature, and no proof beside it", async () => {
  const { peer, alice, last } = await scene();
  const parent = await alice.publish("Parent");
  const reply = await alice.publish("Reply", { in_reply_to_id: parent.id });
  await alice.put(`/api/v1/statuses/${parent.id}`, { status: "Edited" });
  await alice.delete(`/api/v1/statuses/${reply.id}`);
  for (const type of ["Create", "Update", "Delete"]) {
    expect([type, await peer.verifyLdSignature(last(type)), last(type).proof]).toEqual([
      type,
      true,
      undefined,
    ]);
  }
});

test("a title makes an Article, which may be long and in Markdown", async () => {
  const { peer, alice, last } = await scene();
  const status = await alice.publish(`## Part\n\n*Text* ${"word ".repeat(2000)}`, {
    title: "A <title>",
    content_type: "text/markdown",
  });
  expect(last("Create").object).toMatchObject({
    type: "Article",
    name: "A <title>",
    url: status.url,
    content: expect.stringMatching(/^<h2>Part<\/h2>\s*<p><em>Text<\/em>/),
  });
  expect(status.content).toContain("A &lt;title&gt;");
  expect(await peer.verifyLdSignature(last("Create"))).toBe(true);
  await alice.put(`/api/v1/statuses/${status.id}`, { status: "*Shorter*" });
  expect(last("Update").object).toMatchObject({
    type: "Article",
    name: "A <title>",
    content: expect.stringContaining("<em>"),
  });
});

test("a reply reaches the author whom it answers, mentioned or not", async () => {
  const { peer, alice, bob } = await startScene();
  const note = bob.note();
  await alice.publish("Answer", { in_reply_to_id: (await alice.resolve(note.id)).id });
  expect(peer.receivedOfType("Create")).toMatchObject([
    { object: { inReplyTo: note.id, cc: expect.arrayContaining([bob.id]) } },
  ]);
});

test("an edit and a delete also reach a server that only boosted the post", async () => {
  const { server, peer, alice, bob } = await startScene();
  const { id, uri } = await alice.publish("First");
  await server.receive(bob, bob.activity("Announce", uri, { to: [PUBLIC] }));
  const { edited_at } = await alice.put(`/api/v1/statuses/${id}`, { status: "Second" });
  await alice.delete(`/api/v1/statuses/${id}`);
  const activities = peer.received.map(({ activity }) => activity);
  expect(activities).toMatchObject([
    { type: "Update", object: { id: uri, content: "<p>Second</p>", updated: edited_at } },
    { type: "Delete", object: { id: uri, type: "Tombstone" } },
  ]);
  for (const activity of activities) expect(await peer.verifyLdSignature(activity)).toBe(true);
});

test("likes and boosts go out once, and their Undo embeds them", async () => {
  const { server, peer, alice, bob, last } = await scene();
  const note = bob.note();
  const { id } = await alice.resolve(note.id);
  for (const [action, type] of [
    ["favourite", "Like"],
    ["reblog", "Announce"],
  ]) {
    await alice.post(`/api/v1/statuses/${id}/${action}`);
    await alice.post(`/api/v1/statuses/${id}/${action}`);
    expect(peer.receivedOfType(type)).toMatchObject([{ actor: alice.uri, object: note.id }]);
    if (type === "Announce") expect(await server.document(last(type).id)).toEqual(last(type));
    await alice.post(`/api/v1/statuses/${id}/un${action}`);
    expect(last("Undo").object).toMatchObject({ id: last(type).id, type, object: note.id });
  }
  expect(await alice.get(`/api/v1/statuses/${id}`)).toMatchObject({
    favourites_count: 0,
    reblogs_count: 0,
  });
});

test("a pin is in `featured`, and goes out as an Add and a Remove", async () => {
  const { server, alice, last } = await scene();
  const { id, uri } = await alice.publish("Pinned");
  const { featured } = await server.document(alice.uri);
  await alice.post(`/api/v1/statuses/${id}/pin`);
  expect(await server.document(featured)).toMatchObject({
    totalItems: 1,
    orderedItems: [{ id: uri }],
  });
  await alice.post(`/api/v1/statuses/${id}/unpin`);
  expect((await server.document(featured)).totalItems).toBe(0);
  for (const type of ["Add", "Remove"])
    expect(last(type)).toMatchObject({ object: uri, target: featured });
});

test("a changed profile goes out as an Update, and an unchanged one does not", async () => {
  const { server, peer, alice, last } = await scene();
  const edit = (fields) => alice.patch("/api/v1/accounts/update_credentials", form(fields));
  const { avatar, header } = await edit({
    display_name: "Alice",
    note: "Likes #tea & cake",
    avatar: png(8, 8),
    header: png(30, 10),
    locked: "true",
    discoverable: "false",
    "fields_attributes[0][name]": "Site",
    "fields_attributes[0][value]": "https://example.com",
  });
  const { "@context": _, ...document } = await server.document(alice.uri);
  expect(last("Update").object).toEqual(document);
  expect(document).toMatchObject({
    name: "Alice",
    summary: expect.stringMatching(/^<p>Likes <a .*tea.* &amp; cake<\/p>$/),
    icon: { type: "Image", url: avatar },
    image: { type: "Image", url: header },
    manuallyApprovesFollowers: true,
    discoverable: false,
    attachment: [
      {
        type: "PropertyValue",
        name: "Site",
        value: expect.stringMatching(/^<a href="https:\/\/example.com/),
      },
    ],
  });
  await edit({ display_name: "Alice", "source[privacy]": "unlisted" });
  expect(peer.receivedOfType("Update")).toHaveLength(1);
  await edit({ avatar: png(9, 9) });
  expect([(await server.fetch(avatar)).status, (await server.fetch(header)).status]).toEqual([
    404, 200,
  ]);
});

test("a bad post is refused with its cause, and stores nothing", async () => {
  const { server, alice } = await scene();
  const poll = (options, expires_in = 300) => ({ status: "Which?", poll: { options, expires_in } });
  const cases = [
    [{ status: "x".repeat(5001) }, "5000"],
    [{ status: "x".repeat(200_001), title: "Long" }, "200000"],
    [{ status: " " }, "text or media"],
    [{ status: "x", visibility: "secret" }, "visibility"],
    [{ status: "x", content_type: "text/html" }, "content_type"],
    [{ status: "x", language: '"><b>' }, "language"],
    [{ status: "x", media_ids: ["1"] }, "media_ids"],
    [{ status: "@nobody@peer.example psst", visibility: "direct" }, "nobody@peer.example"],
    [poll(["Only"]), "options"],
    [poll(["Same", "Same"]), "differ"],
    [poll(["A", "B"], 0), "expires_in"],
  ];
  const before = await snapshot(server);
  for (const [body, cause] of cases) {
    expect(await alice.refusal("POST", "/api/v1/statuses", body)).toEqual({
      status: 422,
      error: expect.stringContaining(cause),
    });
  }
  expect(await snapshot(server)).toEqual(before);
  await alice.publish("🎉".repeat(5000));
});

test("a post that mentions ten strangers stays within an invocation's limits", async () => {
  const { alice } = await startScene();
  const peers = Array.from({ length: 10 }, (_, index) => startPeer(`https://p${index}.example`));
  const handles = await Promise.all(
    peers.map(async (peer) => `@${(await peer.actor("someone")).handle}`),
  );
  expect((await alice.publish(handles.join(" "))).mentions).toHaveLength(10);
  expect(peers.map(({ received }) => received.length)).toEqual(peers.map(() => 1));
});

test("a reply to a closed post stays closed, and reaches its author unless it names others", async () => {
  const { server, peer, alice, bob } = await startScene();
  const carol = await server.createAccount("carol");
  await alice.follow(bob);
  for (const [visibility, to] of [
    ["private", bob.followers],
    ["direct", alice.uri],
  ]) {
    await server.receive(bob, bob.activity("Create", bob.note({ to: [to], cc: [] })));
    const [{ id }] = await alice.home();
    const reply = await alice.publish("An answer", { in_reply_to_id: id });
    await alice.publish(`${carol.handle} an aside`, { in_reply_to_id: id });
    expect(reply.visibility).toBe(visibility);
    expect(peer.receivedOfType("Create").at(-1).object.id).toBe(reply.uri);
  }
});

test("the longest article fits a receiver's 1 MiB and arrives whole, or is refused", async () => {
  const { alice } = await startScene();
  const other = await startServer({ origin: "https://other.example" });
  const carol = await other.createAccount("carol");
  await carol.follow(alice);
  const fields = { title: "Long", language: "en", content_type: "text/markdown" };
  const text = "😀".repeat(200_000);
  const { id } = await alice.publish(text, fields);
  expect((await carol.home())[0].content.includes(text)).toBe(true);

  const swollen = { ...fields, status: '"'.repeat(200_000) };
  const refusal = { status: 422, error: expect.stringContaining("past the limit") };
  expect(await alice.refusal("POST", "/api/v1/statuses", swollen)).toEqual(refusal);
  expect(await alice.refusal("PUT", `/api/v1/statuses/${id}`, swollen)).toEqual(refusal);
  await alice.put(`/api/v1/statuses/${id}`, { status: "😎".repeat(200_000) });
  expect((await carol.home())[0].content.includes("😎")).toBe(true);
});

test("an edit that is sent twice is one revision and one Update", async () => {
  const { peer, alice } = await scene();
  const path = `/api/v1/statuses/${(await alice.publish("Draft")).id}`;
  for (const _time of [1, 2]) await alice.put(path, { status: "Final" });
  expect(await alice.get(`${path}/history`)).toHaveLength(2);
  expect(peer.receivedOfType("Update")).toHaveLength(1);
});
