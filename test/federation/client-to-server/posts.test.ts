import { expect, test } from "vitest";
import { digest } from "../../../src/platform/secrets.ts";
import { png } from "../../support/sample-media.ts";
import { advanceClock, Client, startPeer } from "../../support/server/index.ts";
import { itemsOf, PUBLIC, scene } from "./support.ts";

test("a bare object is wrapped in a Create, with our ids and safe HTML", async () => {
  const { alice, peer, bob, submit } = await scene();
  const parent = bob.note();
  const create = await submit({
    id: "https://elsewhere.example/1",
    type: "Note",
    content: "<p>Hello<script>alert(1)</script></p>",
    inReplyTo: parent.id,
    tag: [
      { type: "Mention", href: bob.id },
      { type: "Hashtag", name: "#hedges" },
    ],
    to: "Public",
    cc: [bob.followers],
  });
  const [sent] = peer.receivedOfType("Create");
  expect(sent).toMatchObject({ id: create.id, actor: alice.uri, to: [PUBLIC] });
  expect(sent.object).toMatchObject({
    content: "<p>Hello</p>",
    attributedTo: alice.uri,
    inReplyTo: parent.id,
  });
  expect(sent.object.id).toContain(`${alice.uri}/statuses/`);
  expect((await alice.home())[0]).toMatchObject({
    uri: sent.object.id,
    mentions: [{ username: "bob" }],
    tags: [{ name: "hedges" }],
  });
});

const PLACE = {
  type: "Place",
  name: "The pier",
  latitude: 50.8,
  longitude: -0.1,
  radius: 15,
  units: "m",
};
const EVENT = {
  type: "Event",
  name: "Hedge laying",
  summary: "A day out",
  content: "<p>Bring gloves</p>",
  startTime: "2030-05-01T09:00:00+01:00",
  endTime: "2030-05-01T17:00:00+01:00",
  location: PLACE,
  url: "https://events.example/1",
  attachment: [{ type: "Link", href: "https://events.example/map" }],
  maximumAttendeeCapacity: 12,
};

test("an Event and a Place go out whole, and are served so", async () => {
  const { server, peer, submit } = await scene();
  for (const object of [EVENT, PLACE]) {
    await submit({ type: "Create", to: [PUBLIC], object });
    const sent = peer.receivedOfType("Create").at(-1);
    expect(sent.object).toMatchObject(object);
    expect(await server.document(sent.object.id)).toMatchObject(object);
    expect(await peer.verifyProof(sent)).toBe(true);
  }
});

test("a client's own terms keep their meaning through an Update, and ours keep theirs", async () => {
  const { server, peer, submit } = await scene();
  const streams = "https://www.w3.org/ns/activitystreams";
  const terms = {
    ex: "https://terms.example/#",
    route: { "@id": "ex:route", "@type": "@id" },
    name: "ex:name",
    secret: "as:bcc",
    w3: "https://www.w3.org/ns/",
    long: `https://terms.example/${"x".repeat(500)}#`,
  };
  const own = { "ex:fee": 5, route: "https://maps.example/1" };
  const object = {
    ...PLACE,
    ...own,
    "long:l": 1,
    "secret:s": "a",
    "w3:activitystreams#actor": "b",
  };
  const { id } = (
    await submit({ "@context": [streams, terms], type: "Create", to: PUBLIC, object })
  ).object;
  await submit({ type: "Update", object: { id, radius: 20 } });

  const sent = peer.receivedOfType("Update")[0];
  expect(await peer.verifyLdSignature(sent)).toBe(true);
  for (const document of [sent.object, await server.document(id)]) {
    expect(document).toMatchObject({ ...own, radius: 20 });
    expect(document["@context"]).toEqual([
      ...sent["@context"],
      { ex: terms.ex, route: { "@id": "https://terms.example/#route", "@type": "@id" } },
    ]);
  }
});

test("an Update of the account's own id edits its profile", async () => {
  const { server, alice, peer, bob, outbox, submit } = await scene();
  const edit = (members) => ({ type: "Update", object: { id: alice.uri, ...members } });
  const note = "With @bob@peer.example";
  await submit(
    edit({
      name: "Alice",
      summary: `<p>${note}<script>alert(1)</script></p>`,
      attachment: { type: "PropertyValue", name: "Tea", value: "<b>Green</b>" },
      manuallyApprovesFollowers: true,
      icon: { type: "Image", url: (await alice.upload(png())).url },
    }),
  );
  const actor = peer.receivedOfType("Update")[0].object;
  expect(actor).toMatchObject({ name: "Alice", attachment: [{ name: "Tea", value: "Green" }] });
  expect((await server.fetch(actor.icon.url)).status).toBe(200);

  await submit(edit({ ...actor, name: "Alice B." }));
  expect(await alice.get("/api/v1/accounts/verify_credentials")).toMatchObject({
    display_name: "Alice B.",
    locked: true,
    avatar: actor.icon.url,
    source: { note },
  });
  const status = async (members) => (await alice.refusal("POST", outbox, edit(members))).status;
  expect(await status({ icon: "https://peer.example/a.png" })).toBe(422);
  expect(await status({ id: bob.id, name: "Not Bob" })).toBe(404);
});

test("an Update changes only what it names, and null removes a member", async () => {
  const { alice, peer, outbox, submit } = await scene();
  const { id } = (await submit({ ...EVENT, to: PUBLIC })).object;
  const update = await submit({
    type: "Update",
    object: { id, name: "Hedge trimming", summary: null },
  });
  const { summary: _, ...rest } = EVENT;
  const [sent] = peer.receivedOfType("Update");
  expect(sent).toMatchObject({ id: update.id, object: { ...rest, id, name: "Hedge trimming" } });
  expect(sent.object.summary).toBeUndefined();
  expect(
    await alice.refusal("POST", outbox, {
      type: "Update",
      object: { id, endTime: "2020-01-01T00:00:00Z" },
    }),
  ).toEqual({
    status: 422,
    error: expect.stringContaining("object.endTime"),
  });
});

test("an Event whose text is edited in a Mastodon app stays whole", async () => {
  const { alice, peer, submit } = await scene();
  await submit({ ...EVENT, to: PUBLIC });
  const [{ id }] = await alice.home();
  await alice.put(`/api/v1/statuses/${id}`, { status: "Bring boots" });
  const [{ object }] = peer.receivedOfType("Update");
  expect(object).toMatchObject({ ...EVENT, content: "<p>Bring boots</p>" });
});

test("a post from a Mastodon app can be updated and deleted", async () => {
  const { server, alice, peer, submit } = await scene();
  const media = await alice.upload(png());
  const status = await alice.publish("Hello #world", { language: "en", media_ids: [media.id] });
  const read = () => alice.get(`/api/v1/statuses/${status.id}`);
  await submit({ type: "Update", object: { id: status.uri, summary: "Greeting" } });
  expect(await read()).toMatchObject({ content: status.content, spoiler_text: "Greeting" });
  await submit({ type: "Update", object: { id: status.uri, content: "Goodbye" } });
  expect(await read()).toMatchObject({
    content: "Goodbye",
    language: "en",
    media_attachments: [{ id: media.id }],
  });
  expect(peer.receivedOfType("Update").at(-1).object.contentMap).toEqual({ en: "Goodbye" });

  const { id } = await submit({ type: "Delete", object: status.uri });
  expect(peer.receivedOfType("Delete")).toMatchObject([{ id, object: { id: status.uri } }]);
  expect((await server.fetch(status.uri)).status).toBe(410);
});

test("an upload that is attached by its URL is kept", async () => {
  const { server, alice, submit } = await scene();
  const { url } = await alice.upload(png());
  await submit({ type: "Note", to: PUBLIC, attachment: { type: "Image", url } });
  advanceClock(30 * 86_400_000);
  await server.cron();
  expect((await server.fetch(url)).status).toBe(200);
});

test("a Question is a poll, and Markdown is rendered", async () => {
  const { alice, submit } = await scene();
  const endTime = new Date(Date.now() + 86_400_000).toISOString();
  const oneOf = [{ name: "Ash", replies: { type: "Collection", totalItems: 9 } }, { name: "Elm" }];
  await submit({
    type: "Question",
    content: "*Which?*",
    mediaType: "text/markdown",
    oneOf,
    endTime,
    to: PUBLIC,
  });
  expect((await alice.home())[0]).toMatchObject({
    content: "<p><em>Which?</em></p>",
    poll: { expires_at: endTime, options: [{ title: "Ash", votes_count: 0 }, { title: "Elm" }] },
  });
});

test("blind recipients get it at their own inboxes, and are named nowhere", async () => {
  const { server, alice, peer, submit } = await scene();
  const far = startPeer("https://far.example");
  const [carol, dave] = [await far.actor("carol"), await far.actor("dave")];
  const location = { ...PLACE, bcc: carol.id, "as:bto": [dave.id] };
  const create = await submit({
    type: "Create",
    to: `${alice.uri}/followers`,
    bto: carol.id,
    object: { ...EVENT, location, bcc: [dave.id] },
  });
  await submit({ type: "Update", object: { id: create.object.id, name: "Moved", bcc: dave.id } });

  for (const type of ["Create", "Update"]) {
    const inboxes = far.received
      .filter(({ activity }) => activity.type === type)
      .map(({ inbox }) => inbox);
    expect(inboxes.sort()).toEqual([carol.inbox, dave.inbox]);
  }
  const seen = [create, ...[...far.received, ...peer.received].map(({ activity }) => activity)];
  expect(JSON.stringify(seen)).not.toMatch(/bto"|bcc"|far\.example/);
  expect((await server.fetch(await dave.get(create.object.id))).status).toBe(200);
  expect((await server.fetch(create.id)).status).toBe(404);
});

test("only the owner's token opens the outbox, within its scopes", async () => {
  const { server, alice, bob, outbox, submit } = await scene();
  const mallory = await server.createAccount("mallory");
  const note = { type: "Note", content: "For nobody else" };
  const statusOf = async (client, document) =>
    (await client.refusal("POST", outbox, document)).status;
  expect(await statusOf(server.stranger, note)).toBe(401);
  expect(await statusOf(new Client(server, "wrong"), note)).toBe(401);
  expect(await statusOf(mallory, note)).toBe(403);
  expect(await statusOf(alice, { ...note, attributedTo: mallory.uri })).toBe(403);
  expect(await statusOf(alice, { type: "Create", actor: mallory.uri, object: note })).toBe(403);
  const { uri } = await mallory.publish("Mine");
  expect(await statusOf(alice, { type: "Delete", object: uri })).toBe(403);
  expect(await statusOf(alice, { type: "Update", object: { id: uri, content: "Hers" } })).toBe(403);

  const { id } = await submit(note);
  expect(await itemsOf(alice, outbox)).toMatchObject([{ id }]);
  const { first } = await alice.get(outbox);
  const theirs = await mallory.call("GET", first, undefined, {
    Accept: "application/activity+json",
  });
  expect(theirs.orderedItems ?? []).toEqual([]);
  expect((await mallory.request("GET", id)).status).toBe(404);

  const follow = await submit({ type: "Follow", object: bob.id });
  await server.rows(
    "UPDATE tokens SET scopes = 'write:statuses' WHERE hash = ?",
    digest(alice.token),
  );
  expect((await alice.request("POST", outbox, note)).status).toBe(201);
  expect(await statusOf(alice, { type: "Block", object: bob.id })).toBe(403);
  expect(await statusOf(alice, { type: "Undo", object: follow.id })).toBe(403);
  expect((await alice.request("GET", alice.inbox)).status).toBe(403);
});

test("a document that cannot be taken gets every finding, and nothing is sent", async () => {
  const { alice, peer, outbox } = await scene();
  const refusal = async (document) => {
    const response = await alice.request("POST", outbox, document);
    expect(response.status).toBe(422);
    return response.json();
  };
  const { errors } = await refusal({
    ...EVENT,
    endTime: "2020-01-01T00:00:00Z",
    location: { ...PLACE, latitude: 91 },
  });
  expect(Object.keys(errors).sort()).toEqual(["endTime", "location"]);
  expect((await refusal([])).errors.$).toBeDefined();
  expect((await refusal({ type: "Arrive" })).errors.type).toBeDefined();
  expect((await refusal({ type: "Like" })).errors.object).toBeDefined();
  expect(
    (await refusal({ type: "Create", object: peer.origin })).errors.object.nested.type,
  ).toBeDefined();
  expect((await refusal({ type: "Note", to: PUBLIC })).errors.content).toBeDefined();
  expect((await refusal({ type: "Note", content: "x".repeat(5001) })).error).toContain("5000");
  expect(
    (await refusal({ type: "Note", content: "Hi", to: `${peer.origin}/nobody` })).error,
  ).toContain("/nobody");
  expect(await alice.home()).toEqual([]);
});
