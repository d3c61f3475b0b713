// Real documents of many programs, served by test peers and taken in through the doors.

import { describe, expect, inject, it } from "vitest";
import { corpusOf, describeWith } from "../support/optional.ts";
import { settle, startPeer, startServer } from "../support/server/index.ts";

const corpus = inject("corpus");

/** Its id and its object's are placeholders. The folder's README lets a receiver refuse it. */
const MALFORMED = "mbin/activity-create-page.json";
const VOCABULARY = /^(www\.w3\.org|w3id\.org)$/;
const PUBLIC = /^(https:\/\/www\.w3\.org\/ns\/activitystreams#|as:)?Public$/;

const list = (value) => [value ?? []].flat();
const idOf = (value) => value.id ?? value;
const isPublic = ({ to, cc }) => [...list(to), ...list(cc)].some((each) => PUBLIC.test(idOf(each)));
/** The words outside tags, entities and Markdown's link targets. */
const words = (html) =>
  html.replace(/<(script|style)[\s\S]*?<\/\1>|<[^>]*>|&#?\w+;|\]\(\S*\)/g, " ").match(/\p{L}+/gu) ??
  [];

function documents(kind) {
  return JSON.parse(corpus["wire/manifest.json"])
    .filter((entry) => entry.kind === kind && entry.file !== MALFORMED)
    .map(({ file }) => ({ file, original: JSON.parse(corpus[`wire/${file}`]) }));
}

/** The peers that stand in for one document's servers. Contexts stay where they are, out of reach. */
class Stage {
  #peers = new Map();
  #hosts = new Map();
  #actors = new Map();

  constructor(
    readonly name: string,
    readonly isOnePeer: boolean,
  ) {}

  move(value) {
    if (typeof value === "string") {
      return value.replace(/https?:\/\/([\w.-]+(?::\d+)?)/g, (url, host) =>
        VOCABULARY.test(host) ? url : this.#originFor(host),
      );
    }
    if (Array.isArray(value)) return value.map((item) => this.move(item));
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [
        key,
        key === "@context" ? item : this.move(item),
      ]),
    );
  }

  #originFor(host) {
    const key = this.isOnePeer ? "" : host;
    if (!this.#hosts.has(key))
      this.#hosts.set(key, `https://${this.name}-${this.#hosts.size}.example`);
    return this.#hosts.get(key);
  }

  #peerOf(url) {
    const { origin } = new URL(url);
    if (!this.#peers.has(origin)) this.#peers.set(origin, startPeer(origin));
    return this.#peers.get(origin);
  }

  serve(document) {
    this.#peerOf(document.id).serve(document.id, document);
  }

  /** The actor `id`, with a key of ours: as `document` has it, or else made up. */
  async actor(id, document?) {
    if (this.#actors.has(id)) return this.#actors.get(id);
    const actor = await this.#peerOf(id).actor(`actor${this.#actors.size}`, { id });
    this.#actors.set(id, actor);
    if (document) this.serve({ ...document, publicKey: actor.document.publicKey });
    return actor;
  }

  /** Everyone that a document is by. */
  async cast({ actor, attributedTo }, known) {
    for (const id of [...list(actor), ...list(attributedTo)].map(idOf)) {
      await this.actor(
        id,
        known.find((each) => each.id === id),
      );
    }
  }
}

function expectWhole(status, post, file) {
  expect.soft(status?.uri, file).toBe(post.id);
  const shown = words(`${status?.spoiler_text} ${status?.content}`).join("");
  const written = words(`${post.name ?? ""} ${post.content ?? ""}`);
  expect
    .soft(
      written.filter((word) => !shown.includes(word)),
      file,
    )
    .toEqual([]);
}

describeWith(corpusOf(corpus), "real documents", () => {
  describe.each([
    ["all hosts on one peer", true],
    ["a peer for each host", false],
  ])("with %s", (_, isOnePeer) => {
    const actors = documents("actor").map(({ original }) => original);

    /** Each document of a kind, moved to peers of its own, with the actors that it names. */
    async function* staged(kind, passes = (_document) => true) {
      for (const [index, { file, original }] of documents(kind).entries()) {
        if (!passes(original)) continue;
        const stage = new Stage(`${kind}${index}`, isOnePeer);
        const document = stage.move(original);
        const text = JSON.stringify(original);
        const known = actors
          .filter(({ id }) => text.includes(`"${id}"`))
          .map((each) => stage.move(each));
        if (kind !== "actor") await stage.cast(document, known);
        yield { file, stage, document, known };
      }
    }

    async function start() {
      const server = await startServer();
      return { server, reader: await server.createAccount("reader") };
    }

    it("every actor resolves with its name and avatar", async () => {
      const { server, reader } = await start();
      for await (const { file, stage, document } of staged("actor")) {
        // Only the key's material is replaced: its id and its owner stay as odd as they were.
        const { publicKeyPem } = (await stage.actor(document.id)).document.publicKey;
        const publicKey = document.publicKey && { ...document.publicKey, publicKeyPem };
        stage.serve({ ...document, publicKey });
        const account = await reader.resolve(document.id);
        expect.soft(account?.username, file).toBe(document.preferredUsername);
        expect.soft(account?.display_name, file).toBe(document.name?.trim() ?? "");
        const icons = list(document.icon).map(({ url }) => url);
        expect
          .soft(icons.length > 0 ? icons : [`${server.origin}/assets/avatar.png`], file)
          .toContain(account?.avatar);
      }
    });

    it("every public post resolves with its text, and no other does", async () => {
      const { reader } = await start();
      let open = 0;
      for await (const { file, stage, document } of staged("object", (each) => each.attributedTo)) {
        stage.serve(document);
        const status = await reader.resolve(document.id);
        // Discourse names only the post's category.
        if (isPublic(document) || file === "discourse/object-page.json") {
          open++;
          expectWhole(status, document, file);
        } else expect.soft(status, file).toBeUndefined();
      }
      expect(open).toBeGreaterThan(20);
    });

    it("every activity is taken, twice, and a public post that it creates is stored", async () => {
      const { server, reader } = await start();
      let created = 0;
      for await (const { file, stage, document, known } of staged("activity")) {
        const sender = await stage.actor(idOf(list(document.actor)[0]));
        const creates = document.type === "Create" && isPublic(document.object);
        if (creates) await stage.cast(document.object, known);
        // Only what its sender cannot vouch for can be fetched, so the rest must be taken as it came.
        if (creates && new URL(document.object.id).host !== sender.peer.host)
          stage.serve(document.object);
        for (const _time of [1, 2]) {
          const response = await server.fetch(await sender.request(server.inbox, document));
          expect.soft(response.status, `${file}: ${await response.text()}`).toBe(202);
          await settle();
        }
        if (!creates) continue;
        created++;
        const { statuses } = await reader.get(
          `/api/v2/search?q=${encodeURIComponent(document.object.id)}`,
        );
        expectWhole(statuses[0], document.object, file);
      }
      expect(created).toBeGreaterThan(15);
    });
  });
});
