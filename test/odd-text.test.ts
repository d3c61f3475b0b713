// Odd but possible text goes in through each door, and is read back everywhere that it comes out.

import { expect, test } from "vitest";
import { signedIn } from "./admin/dashboard/operator.ts";
import { dump, exportAll, restoreAll, successorOf } from "./backup/support.ts";
import { fresh, post, register, SENDER } from "./notify/support.ts";
import { png } from "./support/sample-media.ts";
import { mention, startPeer, startScene, startServer } from "./support/server/index.ts";
import { visit } from "./web/pages/visit.ts";

/** All of it is somebody's ordinary writing, and must come back unchanged. */
const WORDS = "日本語 👩‍👩‍👧 e\u0301 \u200fשלום 100% $& 'a' \"b\" \\ 1 < 2 & __proto__";
/** With controls, and half of an emoji, as an app leaves it when it shortens a text. */
const TYPED = `\0${WORDS}\x1b\x7f\ud83d`;
const KEPT = `${WORDS}\ufffd`;
const UNFIT = /[^\P{Cc}\n]|\p{Cs}/gu;
const INHERITED = ["__proto__", "constructor", "toString", "__defineGetter__"];

/** Apps in Swift, Rust or Python refuse a whole page for one such string or date. */
function expectDecodable(json, where) {
  JSON.stringify(json, (key, value) => {
    if (typeof value !== "string") return value;
    expect(
      value.match(UNFIT)?.map((unit) => unit.charCodeAt(0)),
      `${where} ${key}`,
    ).toBeUndefined();
    if (key.endsWith("_at")) expect(value, `${where} ${key}`).toMatch(/^(?!0000)\d{4}-\d\d-\d\d/);
    return value;
  });
}

async function readEverywhere(server, alice, statuses) {
  const lists = ["timelines/home", "timelines/public", "notifications", "lists"];
  for (const path of [
    ...lists,
    "accounts/verify_credentials",
    `accounts/${alice.id}/followers`,
    ...statuses.flatMap(({ id }) => [`statuses/${id}/context`, `statuses/${id}/history`]),
  ]) {
    expectDecodable(await alice.get(`/api/v1/${path}`), path);
  }
  for (const path of ["outbox?cursor=first", "followers?cursor=first"]) {
    expectDecodable(await server.document(`${alice.uri}/${path}`), path);
  }
  for (const path of [
    "/",
    "/@alice",
    "/@alice.atom",
    "/@alice/followers",
    ...statuses.map(({ url }) => url),
  ]) {
    const response = await server.fetch(path);
    expect(response.status, path).toBe(200);
    expect((await response.text()).match(UNFIT), path).toBeNull();
  }
  const operator = await signedIn(server);
  for (const name of ["accounts", "reports", "blocks", "deliveries", "activities", "feeds"]) {
    await server.admin.get(`/${name}`);
    expect((await operator.open(`/admin/${name}`)).status, name).toBe(200);
  }
  for (const path of ["", "/notify", "/accounts/alice"]) {
    expect((await operator.open(`/admin${path}`)).status, path).toBe(200);
  }
  // A backup holds no session.
  await operator.press("Sign out");
}

async function expectRestorable(server) {
  const [rows, pages] = [await dump(server), await exportAll(server)];
  const successor = await successorOf(server);
  await restoreAll(successor, pages);
  expect(await dump(successor)).toEqual(rows);
}

test("what a local user types comes back the same, but for controls and halves of emoji", async () => {
  const { server, peer, alice, bob } = await startScene(
    { vars: { TRACE: "true" } },
    { display_name: TYPED, note: TYPED },
  );
  await alice.followedBy(bob);
  const profile = await alice.patch("/api/v1/accounts/update_credentials", {
    fields_attributes: [{ name: TYPED, value: TYPED }],
  });
  expect(profile).toMatchObject({
    display_name: KEPT,
    fields: [{ name: KEPT }],
    source: { note: KEPT, fields: [{ name: KEPT, value: KEPT }] },
  });

  const { id } = await alice.upload(png());
  expect((await alice.put(`/api/v1/media/${id}`, { description: TYPED })).description).toBe(KEPT);
  const article = await alice.publish(`${TYPED} #日本語 #𠮷野家 #constructor #__proto__`, {
    title: TYPED,
    media_ids: [id],
    media_attributes: [{ id, description: `${TYPED}!` }],
  });
  expect(article.media_attachments[0].description).toBe(`${KEPT}!`);
  expect(article.tags).toHaveLength(4);
  for (const { url } of article.tags) expect(await visit(server, url)).toContain(article.id);

  const question = await alice.publish(TYPED, {
    spoiler_text: TYPED,
    poll: { options: [TYPED, ...INHERITED], expires_in: 600 },
  });
  expect(await alice.get(`/api/v1/statuses/${question.id}/source`)).toMatchObject({
    text: KEPT,
    spoiler_text: KEPT,
  });
  const sent = peer.receivedOfType("Create").at(-1);
  const vote = bob.note({
    name: sent.object.oneOf[0].name,
    content: undefined,
    inReplyTo: question.uri,
  });
  await server.receive(bob, bob.activity("Create", vote));
  expect((await alice.get(`/api/v1/polls/${question.id}`)).options[0]).toEqual({
    title: KEPT,
    votes_count: 1,
  });
  expect(await peer.verifyLdSignature(sent)).toBe(true);

  await alice.post(
    `${alice.uri}/outbox`,
    {
      "@context": "https://www.w3.org/ns/activitystreams",
      type: "Note",
      to: ["https://www.w3.org/ns/activitystreams#Public", `${alice.uri}/followers`],
      content: TYPED,
      source: { content: TYPED, mediaType: "text/markdown" },
      location: { type: "Place", name: TYPED, [TYPED]: 1 },
    },
    { "Content-Type": "application/activity+json" },
  );
  expect(peer.receivedOfType("Create").at(-1).object).toMatchObject({
    source: { content: KEPT },
    location: { name: KEPT, [KEPT]: 1 },
  });

  const report = { account_id: (await alice.resolve(bob.id)).id, comment: TYPED, forward: true };
  const app = { client_name: TYPED, redirect_uris: "app://back" };
  expect([
    (await alice.post("/api/v1/reports", report)).comment,
    (await alice.post("/api/v1/lists", { title: TYPED })).title,
    (await alice.post("/api/v1/apps", app)).name,
    (await server.admin.post("/blocks", { domain: "bad.example", comment: TYPED })).comment,
  ]).toEqual([KEPT, KEPT, KEPT, KEPT]);

  expectDecodable(
    peer.received.map(({ activity }) => activity),
    "sent",
  );
  await readEverywhere(server, alice, [article, question]);
  await expectRestorable(server);
});

test("text of nothing but controls is no text", async () => {
  const { alice } = await startScene();
  for (const [fields, error] of [
    [{ status: "\0\x07" }, "A post needs text or media"],
    [{ status: "?", poll: { options: ["a", "\0"], expires_in: 600 } }, "cannot be blank"],
    [{ status: "?", poll: { options: ["a", "a\0"], expires_in: 600 } }, "must differ"],
  ]) {
    expect(await alice.refusal("POST", "/api/v1/statuses", fields)).toEqual({
      status: 422,
      error: expect.stringContaining(error),
    });
  }
});

test("another server's odd text, ids and dates break no list, page or backup", async () => {
  const { server, alice } = await startScene({ vars: { TRACE: "true", NOTIFY: "open" } });
  const peer = startPeer("https://bücher.example");
  const parent = await alice.publish("Parent");
  const dates = [
    "1969-07-20T20:17:40Z",
    "0000-01-01T00:00:00+01:00",
    "0001-01-01T00:00:00Z",
    "9999-12-31T23:59:59-05:00",
    "2026-02-31T25:00:00Z",
  ];
  for (const [index, date] of dates.entries()) {
    const far = await peer.actor(`名前${index}`, { name: TYPED, summary: TYPED, published: date });
    await alice.followedBy(far);
    const note = far.note({
      ...mention(alice),
      id: `${far.id}/100%/%zz/日本/${"x".repeat(1900)}`,
      type: index % 2 ? "Event" : "Question",
      inReplyTo: parent.uri,
      name: TYPED,
      content: TYPED,
      summary: TYPED,
      ...{ published: date, updated: date, startTime: date, endTime: date },
      votersCount: 1e300,
      oneOf: [-1, 0.5, 1e300].map((totalItems) => ({ name: TYPED, replies: { totalItems } })),
      attachment: {
        type: "Image",
        url: `${peer.origin}/%.png`,
        name: TYPED,
        width: -1,
        height: 0.5,
      },
    });
    await server.receive(far, far.activity("Create", note));
    await server.receive(far, far.activity("Flag", alice.uri, { content: TYPED }));
    await server.receive(far, far.activity("Like", parent.uri, { content: TYPED }));
  }
  const { descendants } = await alice.get(`/api/v1/statuses/${parent.id}/context`);
  expect(descendants.map(({ account }) => account.display_name)).toEqual(dates.map(() => KEPT));
  expect(descendants.map(({ created_at }) => created_at)).toContain("1969-07-20T20:17:40.000Z");

  peer.route("/inbox", () => new Response(`${TYPED}${"😀".repeat(500)}`, { status: 500 }));
  await alice.publish("Refused");
  peer.route("/feed", () =>
    Response.json({
      version: "https://jsonfeed.org/version/1.1",
      title: TYPED,
      items: [{ id: TYPED, title: TYPED, date_published: dates[1] }],
    }),
  );
  await server.admin.post("/feeds", { url: `${peer.origin}/feed`, username: "alice" });
  const service = await register(server, SENDER, { announce_as: "alice" });
  const news = fresh("announce-review", { "actor.name": TYPED, summary: TYPED });
  expect((await post(service, news)).status).toBe(201);

  await readEverywhere(server, alice, [parent]);
  await expectRestorable(server);
});

test("a remote warning or name that only looks like a tag is kept, and none is cut inside an emoji", async () => {
  const { server, peer, alice } = await startScene();
  const carol = await peer.actor("carol", { name: `</dev> ${"😀".repeat(200)}` });
  const note = carol.note({ ...mention(alice), summary: "</rant>" });
  await server.receive(carol, carol.activity("Create", note));
  expect(await alice.resolve(note.id)).toMatchObject({
    spoiler_text: "</rant>",
    account: { display_name: `</dev> ${"😀".repeat(96)}` },
  });
});

test("a name that every JavaScript object has is only a name", async () => {
  const { server, peer, alice, bob } = await startScene();
  for (const name of INHERITED) {
    await server.receive(bob, bob.activity(name, alice.uri));
    await server.receive(bob, bob.activity("Undo", bob.activity(name, alice.uri)));
    await server.receive(bob, bob.activity("Create", bob.note({ type: name, [name]: 1 })));
  }
  const carol = await peer.actor("carol");
  const odd = { toString: 1 };
  peer.route("/.well-known/webfinger", () =>
    Response.json({
      subject: odd,
      links: [
        { rel: "self", type: odd },
        { rel: "self", type: "application/activity+json", href: carol.id },
      ],
    }),
  );
  expect((await alice.publish("@carol@peer.example")).mentions).toHaveLength(1);
});

test("a handle with a control or half an emoji is no handle", async () => {
  const server = await startServer();
  for (const account of ["\ud83d@peer.example", "bob\0@peer.example"]) {
    expect(await server.admin.refusal("POST", "/suspensions", { account })).toEqual({
      status: 422,
      error: expect.stringContaining("neither a handle"),
    });
  }
});

test("an Update whose time is Go's zero, which means none, is still an edit", async () => {
  const { server, alice, bob } = await startScene();
  const note = bob.note(mention(alice));
  await server.receive(bob, bob.activity("Create", note));
  const updated = "0001-01-01T00:00:00Z";
  await server.receive(bob, bob.activity("Update", { ...note, content: "Edited", updated }));
  await server.receive(bob, bob.activity("Update", bob.update({ name: "Robert", updated })));
  expect(await alice.resolve(note.id)).toMatchObject({
    content: "Edited",
    account: { display_name: "Robert" },
  });
});
