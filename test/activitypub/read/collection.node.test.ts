import { expect, it } from "vitest";
import { readCollection } from "../../../src/activitypub/read/collection.ts";
import { page } from "./fixtures.ts";

const named = (uri) => ({ uri, type: null, document: null });

it("reads a page in order", () => {
  expect(readCollection(page)).toEqual({
    total: 2,
    items: page.orderedItems.map(named),
    first: named(page.first),
    next: page.next,
  });
});

it("keeps an embedded first page that has no id", () => {
  expect(readCollection({ first: page }).first).toEqual({
    uri: null,
    type: page.type,
    document: page,
  });
});

it("reads unordered items, and no negative total", () => {
  expect(readCollection({ items: page.next, totalItems: -1 })).toMatchObject({
    total: null,
    items: [named(page.next)],
  });
});
