import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readActivity } from "../../../src/activitypub/read/activity.ts";
import { readActor } from "../../../src/activitypub/read/actor.ts";
import { readCollection } from "../../../src/activitypub/read/collection.ts";
import { readPost } from "../../../src/activitypub/read/post.ts";
import { sanitizeHtml } from "../../../src/text/sanitize.ts";
import { corpusOf, describeWith } from "../../support/optional.ts";
import { expectSafeHtml } from "../../text/safe-html.ts";

const corpus = process.env.FEDGE_CORPUS;
const load = (file) => JSON.parse(readFileSync(join(corpus, "wire", file), "utf8"));
const list = (value) => [value ?? []].flat();
const id = (value) => list(value)[0]?.id ?? list(value)[0];
/** The words outside tags, entities and Markdown's link targets. */
const words = (html) =>
  html.replace(/<(script|style)[\s\S]*?<\/\1>|<[^>]*>|&#?\w+;|\]\(\S*\)/g, " ").match(/\p{L}+/gu) ??
  [];

describeWith(corpusOf(corpus), "real documents", () => {
  const manifest = load("manifest.json");
  const files = (kind) =>
    manifest.filter((entry) => entry.kind === kind).map(({ file }) => [file, load(file)]);
  const posts = [
    ...files("object"),
    ...files("activity")
      .filter(([, { type }]) => type === "Create")
      .map(([file, { object }]) => [file, object]),
  ].filter(([, post]) => !["Emoji", "Tombstone"].includes(post.type) && post.id.startsWith("http"));

  it.each(files("actor"))("%s has its name, avatar and key", (_file, document) => {
    const actor = readActor(document);
    expect(actor).toMatchObject({
      uri: document.id,
      username: document.preferredUsername,
      name: document.name?.trim() ?? "",
    });
    const icons = list(document.icon).map((icon) => icon.url);
    expect(icons.length > 0 ? icons : [null]).toContain(actor.avatar);
    const { owner = document.id, publicKeyPem } = document.publicKey ?? {};
    expect(actor.keys[0]?.material).toBe(owner === document.id ? publicKeyPem?.trim() : undefined);
  });

  it.each(posts)("%s has its text, title and files", (_file, document) => {
    const post = readPost(document);
    expect(post).toMatchObject({
      uri: document.id,
      author: id(document.attributedTo ?? document.actor),
      title: document.name?.trim() || null,
    });
    expectSafeHtml(post.content);
    expect(sanitizeHtml(post.content)).toBe(post.content);
    const text = words(post.content).join("");
    for (const word of words(document.content ?? "")) expect(text).toContain(word);
    const urls = list(document.attachment).flatMap((each) => each.url ?? []);
    expect(post.attachments.map(({ url }) => url)).toEqual(expect.arrayContaining(urls));
    if (/^(Video|Audio|Image)$/.test(document.type))
      expect(post.attachments[0].type).toBe(document.type.toLowerCase());
    expect(post.poll?.options.map(({ title }) => title)).toEqual(
      document.oneOf?.map(({ name }) => name),
    );
  });

  it.each(files("activity"))("%s has its type, actor and objects", (_file, document) => {
    const activity = readActivity(document);
    expect(activity).toMatchObject({ type: document.type, actor: id(document.actor) });
    expect(activity.objects).toHaveLength(list(document.object).length);
  });

  it.each(files("collection"))("%s has its items", (_file, document) => {
    const { total, items } = readCollection(document);
    expect(total).toBe(document.totalItems ?? null);
    expect(items.map(({ uri }) => uri)).toEqual(
      list(document.orderedItems ?? document.items).map(id),
    );
  });
});
