// Any property may be a value or a list, an id or an embedded object, absent or null.

import * as fc from "fast-check";
import { expect, test } from "vitest";
import { startPeer, startServer } from "../support/server/index.ts";

const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";
const DAY = "2026-05-01T10:00:00Z";
/** Stands for a number that is new in each run, so that one server can take every variant. */
const RUN = "RUN";
const REFERENCES =
  /^(actor|object|attributedTo|inReplyTo|to|cc|inbox|outbox|followers|owner|sharedInbox)$/;
const UNUSED = "summary name updated inReplyTo attachment tag audience bto image url".split(" ");

function itemForms(key, item) {
  if (typeof item === "object") return varied(item);
  if (item === PUBLIC) return fc.constantFrom(item, "Public", "as:Public", { id: item });
  if (key === "url") return fc.constantFrom(item, { type: "Link", href: item });
  return REFERENCES.test(key) ? fc.constantFrom(item, { id: item }) : fc.constant(item);
}

function valueForms(key, value) {
  if (key === "id" || key === "@context") return fc.constant(value);
  return fc
    .tuple(...[value].flat().map((item) => itemForms(key, item)))
    .chain((items) =>
      fc.constantFrom(items.length === 1 ? items[0] : items, items, [null, ...items]),
    );
}

/** The same document, spelled otherwise. */
function varied(document) {
  const unused = UNUSED.map((key) => [key, fc.constantFrom(undefined, null, [])]);
  const used = Object.entries(document).map(([key, value]) => [key, valueForms(key, value)]);
  return fc.record(Object.fromEntries([...unused, ...used]));
}

/** Checks that `observe` sees the same after any of the `variants` as after `plain`. Gives that. */
async function expectSameOutcome(plain, variants, observe, seed) {
  let runs = 0;
  const outcome = async (documents) => {
    const run = `run-${++runs}-`;
    const seen = await observe(JSON.parse(JSON.stringify(documents).replaceAll(RUN, run)), run);
    return JSON.parse(JSON.stringify(seen).replaceAll(run, RUN));
  };
  const expected = await outcome(plain);
  await fc.assert(
    fc.asyncProperty(variants, async (variant) => {
      expect(await outcome(variant)).toEqual(expected);
    }),
    { seed, numRuns: 25, endOnFailure: true },
  );
  return expected;
}

async function start() {
  const server = await startServer();
  const local = await server.createAccount("local");
  const peer = startPeer();
  const far = await peer.actor("far");
  const activity = (type, object, more = {}) => ({
    id: `${far.id}/${type}/${RUN}`,
    type,
    actor: far.id,
    object,
    ...more,
  });
  return { server, local, peer, far, activity };
}

test("a post is stored the same however its Create is spelled", async () => {
  const { server, local, peer, far, activity } = await start();
  const parent = await local.publish("Parent");
  const audience = { to: PUBLIC, cc: [far.followers, local.uri] };
  const post = {
    id: `${far.id}/posts/${RUN}`,
    type: "Question",
    attributedTo: far.id,
    ...audience,
    url: `${peer.origin}/@far/${RUN}`,
    inReplyTo: parent.uri,
    summary: "Food",
    sensitive: true,
    content: "<p>Tea? :cup:</p>",
    published: DAY,
    tag: [
      { type: "Mention", href: local.uri },
      { type: "Hashtag", name: "#Tea" },
      { type: "Emoji", name: ":cup:", icon: { type: "Image", url: `${peer.origin}/cup.png` } },
    ],
    attachment: {
      type: "Document",
      mediaType: "image/png",
      url: `${peer.origin}/a`,
      name: "A pot",
    },
    oneOf: ["Yes", "No"].map((name) => ({
      type: "Note",
      name,
      replies: { totalItems: name.length },
    })),
  };
  const author = fc.constantFrom(far.id, { id: far.id, type: "Person", name: "Far" });
  const variants = fc
    .tuple(varied(post), varied(activity("Create", post.id, audience)), author, fc.boolean())
    .map(([object, create, attributedTo, embeds]) => ({
      served: { ...object, attributedTo },
      create: embeds ? { ...create, object } : create,
    }));

  const stored = await expectSameOutcome(
    { served: post, create: activity("Create", post, audience) },
    variants,
    async ({ served, create }) => {
      peer.serve(served.id, served);
      await server.receive(far, create);
      const [{ id, cached_at, ...row }] = await server.rows(
        "SELECT * FROM posts WHERE uri = ?",
        served.id,
      );
      const told = await server.rows("SELECT type FROM notifications WHERE post_id = ?", id);
      return { ...row, told };
    },
    1,
  );
  expect(stored).toMatchObject({
    visibility: "public",
    content: post.content,
    content_warning: "Food",
    in_reply_to: parent.uri,
    hashtags: '["Tea"]',
    attachments: expect.stringContaining("A pot"),
    poll: expect.stringContaining('{"title":"Yes","votes":3}'),
    told: [{ type: "mention" }],
  });
});

test("an actor is stored the same however its document is spelled", async () => {
  const { server, local, peer, far } = await start();
  const id = `${peer.origin}/users/${RUN}`;
  const { publicKeyPem } = far.document.publicKey;
  const document = {
    id,
    type: "Service",
    preferredUsername: RUN,
    name: "A bot",
    summary: "<p>About</p>",
    inbox: `${id}/inbox`,
    followers: `${id}/followers`,
    endpoints: { sharedInbox: peer.sharedInbox },
    icon: { type: "Image", url: `${peer.origin}/face.png` },
    attachment: { type: "PropertyValue", name: "Home", value: "Here" },
    publicKey: { id: `${id}#main-key`, owner: id, publicKeyPem },
    manuallyApprovesFollowers: true,
    published: DAY,
  };
  const stored = await expectSameOutcome(
    document,
    varied(document),
    async (actor) => {
      peer.serve(actor.id, actor);
      const signer = Object.assign(far, { keyId: `${actor.id}#main-key` });
      await server.receive(signer, {
        id: `${actor.id}/follow`,
        type: "Follow",
        actor: actor.id,
        object: local.uri,
      });
      const [{ id: _id, fetched_at, ...row }] = await server.rows(
        "SELECT * FROM actors WHERE uri = ?",
        actor.id,
      );
      return row;
    },
    2,
  );
  expect(stored).toMatchObject({
    name: "A bot",
    avatar: document.icon.url,
    shared_inbox: peer.sharedInbox,
    locked: 1,
    following_count: 1,
  });
});

test.each([
  ["Like", "likes"],
  ["EmojiReact", "likes"],
  ["Announce", "posts WHERE boost_of_id IS NOT NULL"],
  ["Follow", "follows"],
  ["Block", "blocks"],
])("%s and its Undo count however they are spelled", async (type, rows) => {
  const { server, local, far, activity } = await start();
  const object = ["Follow", "Block"].includes(type) ? local.uri : (await local.publish("Hi")).uri;
  const done = activity(type, object, { to: PUBLIC, content: "🌱" });
  const undos = fc.oneof(varied(activity("Undo", done)), varied(activity("Undo", done.id)));
  const counts = await expectSameOutcome(
    [done, activity("Undo", done)],
    fc.tuple(varied(done), undos),
    async (activities) => {
      const seen = [];
      for (const each of activities) {
        await server.receive(far, each);
        seen.push((await server.rows(`SELECT 1 FROM ${rows}`)).length);
      }
      return seen;
    },
    3,
  );
  expect(counts).toEqual([1, 0]);
});

test("an edit and a delete count however they are spelled", async () => {
  const { server, peer, far, activity } = await start();
  const id = `${far.id}/posts/${RUN}`;
  const note = {
    id,
    type: "Note",
    attributedTo: far.id,
    to: PUBLIC,
    content: "Old",
    published: DAY,
  };
  const edited = { ...note, content: "New", updated: "2026-05-02T10:00:00Z" };
  const either = (type, objects) =>
    fc.oneof(...objects.map((object) => varied(activity(type, object))));
  const contents = await expectSameOutcome(
    [edited, activity("Create", note), activity("Update", edited), activity("Delete", id)],
    fc.tuple(
      varied(edited),
      either("Create", [note]),
      either("Update", [edited, id]),
      either("Delete", [id, { id, type: "Tombstone" }, edited]),
    ),
    async ([served, ...activities]) => {
      peer.serve(served.id, served);
      const seen = [];
      for (const each of activities) {
        await server.receive(far, each);
        seen.push(await server.rows("SELECT content FROM posts"));
      }
      return seen;
    },
    4,
  );
  expect(contents).toEqual([[{ content: "Old" }], [{ content: "New" }], []]);
});
