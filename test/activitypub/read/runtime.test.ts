import { expect, it } from "vitest";
import { readPost } from "../../../src/activitypub/read/post.ts";
import { note } from "./fixtures.ts";

it("parses Markdown and HTML inside workerd", () => {
  const post = readPost({ ...note, mediaType: "text/markdown", content: "*caf&eacute;*" });
  expect(post.content).toBe("<p><em>café</em></p>");
});
