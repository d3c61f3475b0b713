import { expect, it } from "vitest";
import { readActivity } from "../../../src/activitypub/read/activity.ts";
import { ANN, DAY, like, note, PUBLIC } from "./fixtures.ts";

it("reads a whole activity", () => {
  const object = { uri: "https://b.test/0", type: null, document: null };
  expect(readActivity(like)).toEqual({
    uri: like.id,
    type: "Like",
    actor: ANN,
    object,
    objects: [object],
    target: null,
    content: ":cat:",
    emojis: [{ shortcode: "cat", url: "https://a.test/cat.png" }],
    to: [PUBLIC],
    cc: [],
    audience: [],
    published: Date.parse(DAY),
    document: like,
  });
});

it.each([{ type: null }, { type: [7] }, { actor: {} }, { actor: "ann" }])(
  "is no activity with %j",
  (changes) => {
    expect(readActivity({ ...like, ...changes })).toBeNull();
  },
);

it.each([
  ["drops an id that is no URI", { id: "1" }, { uri: null }],
  ["keeps an opaque id", { id: "urn:uuid:1" }, { uri: "urn:uuid:1" }],
  [
    "undoes by an opaque id",
    { type: "Undo", object: "tag:a.test,2024:1" },
    { object: { uri: "tag:a.test,2024:1" } },
  ],
  ["keeps a type that it does not know", { type: "as:Invite" }, { type: "Invite" }],
  ["reads a relay's Follow of Public", { object: "as:Public" }, { object: { uri: PUBLIC } }],
  [
    "keeps embedded documents",
    { object: [null, note, 7, ANN] },
    { objects: [{ uri: note.id, type: "Note", document: note }, { uri: ANN }] },
  ],
  [
    "keeps an embedded document without an id",
    { object: { type: "Follow" } },
    { object: { uri: null, type: "Follow" } },
  ],
  ["reads Misskey's reaction", { content: null, _misskey_reaction: "🍮" }, { content: "🍮" }],
  [
    "reads Lemmy's reason for a report",
    { type: "Flag", content: null, summary: "spam" },
    { content: "spam" },
  ],
])("%s", (_name, changes, expected) => {
  expect(readActivity({ ...like, ...changes })).toMatchObject(expected);
});
