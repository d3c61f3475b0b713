import { expect, it } from "vitest";
import { readActor, readKeyOwner } from "../../../src/activitypub/read/actor.ts";
import { ANN, DAY, person } from "./fixtures.ts";

const read = (changes) => readActor({ ...person, ...changes });

it("reads a whole profile", () => {
  expect(readActor(person)).toEqual({
    uri: ANN,
    type: "Person",
    username: "ann",
    name: "Ann <3 :cat:",
    summary: "<p>Hello</p>",
    url: "https://a.test/@ann",
    inbox: `${ANN}/inbox`,
    sharedInbox: "https://a.test/inbox",
    outbox: `${ANN}/outbox`,
    followers: `${ANN}/followers`,
    following: `${ANN}/following`,
    featured: `${ANN}/featured`,
    avatar: "https://a.test/face.png",
    header: "https://a.test/header.png",
    fields: [{ name: "Home", value: "<b>Here</b>" }],
    emojis: [{ shortcode: "cat", url: "https://a.test/cat.png" }],
    keys: [{ id: `${ANN}#key`, material: "PEM" }],
    locked: true,
    discoverable: true,
    suspended: false,
    memorial: false,
    aliases: ["https://old.test/ann"],
    movedTo: "https://new.test/ann",
    published: Date.parse(DAY),
    updated: null,
  });
});

it.each([
  { type: "Note" },
  { id: "ann" },
  { id: null, href: ANN },
  { id: "https://b.test@a.test/" },
  { inbox: "file:///inbox" },
])("is no actor with %j", (changes) => {
  expect(read(changes)).toBeNull();
});

it.each([
  ["@bob@b.test", "bob"],
  ["Bob Smith/<b>", "Bob_Smith_b"],
  ["\u202eボブ", "ボブ"],
  ["..", "ann"],
  [null, "ann"],
])("makes the username %j safe for a handle", (preferredUsername, username) => {
  expect(read({ preferredUsername }).username).toBe(username);
});

it("lets no script through names, fields, pictures or emoji", () => {
  expect(
    read({
      name: "Ann<img src=x onerror=alert(1)><script>alert(1)</script>",
      url: "javascript:alert(1)",
      icon: { url: "data:image/svg+xml,x" },
      attachment: {
        type: "PropertyValue",
        name: "<b>a</b>",
        value: '<a href="javascript:x">b</a>',
      },
      tag: [
        { type: "Emoji", name: ':a" onload="x:', icon: "https://a.test/a.png" },
        { type: "Emoji", name: ":b:", icon: 'https://a.test/"onload="x' },
      ],
    }),
  ).toMatchObject({
    name: "Ann",
    url: null,
    avatar: null,
    fields: [{ name: "a", value: "b" }],
    emojis: [],
  });
});

it("takes the largest avatar, and mends spaces in its address", () => {
  const icon = [
    { url: "https://a.test/s.png", width: 48 },
    { url: "https://a.test/l 1.png", width: 120 },
  ];
  expect(read({ icon }).avatar).toBe("https://a.test/l%201.png");
});

it("resolves relative keys, lists named ones and leaves out other people's", () => {
  expect(
    read({
      publicKey: [
        { id: "#a", publicKeyPem: "A" },
        { id: "#b", owner: "https://b.test/bob", publicKeyPem: "B" },
        `${ANN}/c`,
      ],
      assertionMethod: [
        `${ANN}#a`,
        { id: "#d", controller: ANN, publicKeyMultibase: "zD" },
        { id: "#e", owner: ANN, controller: "did:key:z", publicKeyMultibase: "zE" },
      ],
    }).keys,
  ).toEqual([
    { id: `${ANN}#a`, material: "A" },
    { id: `${ANN}/c`, material: "" },
    { id: `${ANN}#d`, material: "zD" },
  ]);
  expect(read({ publicKey: null }).keys).toEqual([]);
});

it("names the owner of a stand-alone key", () => {
  expect([{ owner: ANN }, { controller: { id: ANN } }, {}].map(readKeyOwner)).toEqual([
    ANN,
    ANN,
    null,
  ]);
});
