import * as fc from "fast-check";
import { expect, it } from "vitest";
import { readActivity } from "../../../src/activitypub/read/activity.ts";
import { readActor } from "../../../src/activitypub/read/actor.ts";
import { readCollection } from "../../../src/activitypub/read/collection.ts";
import { readPost } from "../../../src/activitypub/read/post.ts";
import { expectSafeHtml, hostileHtml } from "../../text/safe-html.ts";
import { like, PUBLIC, page, person, question } from "./fixtures.ts";

const AS = "https://www.w3.org/ns/activitystreams#";
const NAMESPACES = {
  featured: "toot:",
  discoverable: "http://joinmastodon.org/ns#",
  votersCount: "toot:",
  focalPoint: "toot:",
  publicKey: "sec:",
  publicKeyPem: "https://w3id.org/security#",
  owner: "sec:",
  inbox: "ldp:",
  value: "schema:",
};

function keyForms(key) {
  if (key === "id" || key === "type") return [key, `@${key}`];
  return key in NAMESPACES ? [key, NAMESPACES[key] + key] : [key, `as:${key}`, AS + key];
}

function scalarForms(key, value) {
  if (key === "id") return [value];
  if (key === "href") return [value, { "@id": value }];
  if (key === "type") return [value, `as:${value}`, AS + value, ["x:Other", value]];
  if (value === PUBLIC) return [value, "Public", "as:Public", { id: value }];
  if (String(value).startsWith("https:"))
    return [value, { id: value }, { "@id": value }, { type: "Link", href: value }];
  return [value, { "@value": value }, String(value)];
}

function valueForms(key, value) {
  const items = [value]
    .flat()
    .map((item) =>
      typeof item === "object" ? respelled(item) : fc.constantFrom(...scalarForms(key, item)),
    );
  return fc.tuple(...items).chain((each) => {
    const list = each.flat();
    return fc.constantFrom(list.length === 1 ? list[0] : list, list, [null, ...list], {
      "@list": list,
    });
  });
}

/** The same document in other spellings. */
function respelled(document) {
  const entries = Object.entries(document).map(([key, value]) => {
    const plain = fc.tuple(fc.constantFrom(...keyForms(key)), valueForms(key, value));
    return /^(name|summary|content)$/.test(key)
      ? fc.oneof(plain, fc.constant([`${key}Map`, { und: value }]))
      : plain;
  });
  const absent = fc.constantFrom(undefined, null, []);
  return fc.tuple(absent, ...entries).map(([nothing, ...pairs]) => ({
    ...(nothing === undefined
      ? {}
      : { url: nothing, updated: nothing, anyOf: nothing, items: nothing }),
    ...Object.fromEntries(pairs),
  }));
}

const activityWithoutSource = (document) => ({ ...readActivity(document), document: null });
const CASES = [
  ["an actor", readActor, person],
  ["a post", readPost, question],
  ["an activity", activityWithoutSource, like],
  ["a collection", readCollection, page],
];

it.each(CASES)("reads %s the same however it is spelled", async (_name, read, document) => {
  await fc.assert(
    fc.property(respelled(document), (variant) => {
      expect(read(variant)).toEqual(read(document));
    }),
    { seed: 1, numRuns: 200 },
  );
});

const keys = fc.constantFrom(
  ...Object.keys({ ...person, ...question, ...like, ...page }),
  ..."href mediaType contentMap source location closed @value @list @context __proto__ toString".split(
    " ",
  ),
);
const { garbage } = fc.letrec((tie) => ({
  garbage: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      "Video",
      "Event",
      "Page",
      "Emoji",
      "text/markdown",
      "https://a.test/x",
      "javascript:x",
      "http://[",
    ),
    hostileHtml,
    fc.jsonValue({ maxDepth: 1 }),
    fc.array(tie("garbage"), { maxLength: 3 }),
    fc.dictionary(keys, tie("garbage"), { maxKeys: 4 }),
  ),
}));

it.each(CASES)(
  "gives only web URLs and safe HTML for %s full of garbage",
  async (_name, read, document) => {
    await fc.assert(
      fc.property(fc.dictionary(keys, garbage), (changes) => {
        const result = read({ ...document, ...changes });
        JSON.stringify(result, (key, value) => {
          if (key === "document") return undefined;
          if (typeof value === "number") expect(Number.isFinite(value)).toBe(true);
          if (typeof value !== "string") return value;
          if (/^(uri|url|link|inbox|avatar|header|author|actor|previewUrl|next)$/.test(key))
            expect(value).toMatch(/^https?:\/\/[^\s"<>]+$/);
          if (/^(summary|value)$/.test(key) || (key === "content" && read === readPost))
            expectSafeHtml(value);
          return value;
        });
      }),
      { seed: 2, numRuns: 400 },
    );
  },
);

it.each(CASES)("survives %s nested deeper than the stack", (_name, read, document) => {
  const deep = JSON.parse(`${'[{"id":'.repeat(20_000)}1${"}]".repeat(20_000)}`);
  for (const key of Object.keys(document))
    expect(() => read({ ...document, [key]: deep })).not.toThrow();
});
