import { expect, test, vi } from "vitest";
import { resolve } from "../../../src/validation/index.ts";

const URL = "https://example.org/1";
const image = { id: URL, type: "Image" };

test.each([URL, { type: "Mention", href: URL }, { type: "Hashtag", href: URL }])(
  "follows %j",
  async (link) => {
    const resolver = vi.fn(async () => image);
    expect(await resolve(link, resolver, { type: "Document" })).toBe(image);
    expect(resolver.mock.calls).toEqual([[URL]]);
  },
);

test("returns an object without asking the resolver", async () => {
  const resolver = vi.fn();
  const embedded = { ...image, "@context": { ex: "https://example.org/ns#" } };
  expect(await resolve(embedded, resolver)).toBe(embedded);
  expect(resolver).not.toHaveBeenCalled();
});

test.each([
  [URL, null, 404, "not found"],
  [URL, "<html>", 422, "Expected a JSON object"],
  [URL, { type: "Image", width: -1 }, 422, "width"],
  [URL, { type: "Note" }, 422, "Expected the type Image"],
  [URL, { type: "Link", href: URL }, 422, "Expected the type Image"],
  [{ type: "Link" }, image, 422, "absolute URI"],
])("refuses %j when it leads to %j", async (link, found, status, words) => {
  await expect(resolve(link, () => found, { type: "Image" })).rejects.toMatchObject({
    status,
    message: expect.stringContaining(words),
  });
});
