import * as fc from "fast-check";
import { parseAtomFeed } from "feedsmith";
import { expect, test } from "vitest";
import { png } from "../../support/sample-media.ts";
import { startServer } from "../../support/server/index.ts";

async function start() {
  const server = await startServer();
  const read = async (path = "/@news.atom") => {
    const response = await server.fetch(path);
    expect(response.headers.get("Content-Type")).toBe("application/atom+xml; charset=utf-8");
    return response.text();
  };
  return { server, news: await server.createAccount("news"), read };
}

const textOf = (text) => text?.value ?? text;

test("a feed holds an account's posts, but nothing behind a warning", async () => {
  const { news, read } = await start();
  const upload = async () => [(await news.upload(png(), { description: "Rods" })).id];
  const plain = await news.publish("Rods & <twine>", { media_ids: await upload() });
  const flagged = await news.publish("Flagged", { media_ids: await upload(), sensitive: true });
  await news.publish("Secret #ending", { spoiler_text: "Plot" });
  await news.publish("Body", { title: "Title" });

  const xml = await read();
  const { id, entries } = parseAtomFeed(xml);
  expect(id).toBe(news.uri);
  expect(entries.map(({ title }) => textOf(title))).toEqual([
    "Title",
    "Content warning: Plot",
    "Flagged",
    "Rods & <twine>",
  ]);
  expect(entries[3]).toMatchObject({ id: plain.uri, links: [{ href: plain.url }] });
  expect(textOf(entries[3].content)).toContain("<p>Rods &amp; &lt;twine&gt;</p>");
  expect(textOf(entries[3].content)).toContain(
    `src="${plain.media_attachments[0].url}" alt="Rods"`,
  );
  for (const hidden of ["Secret", "ending", flagged.media_attachments[0].url]) {
    expect(xml).not.toContain(hidden);
  }
});

test("a feed stays small, and links to its older entries", async () => {
  const { news, read } = await start();
  const oldest = await news.publish("Oldest");
  for (let n = 0; n < 20; n++) await news.publish("word ".repeat(8000), { title: `Part ${n}` });
  const xml = await read();
  expect(xml.length).toBeLessThan(300_000);
  const { links, entries } = parseAtomFeed(xml);
  expect(entries).toHaveLength(20);
  const older = parseAtomFeed(await read(links.find(({ rel }) => rel === "next").href));
  expect(older.entries.map(({ id }) => id)).toEqual([oldest.uri]);
});

test("a feed is well-formed XML whatever the text holds", async () => {
  const { news, read } = await start();
  const text = fc
    .array(
      fc.constantFrom(
        ..."]]> <![CDATA[ </feed> & &nbsp; \" ' \0 \v \uffff \ufffe \ud83d 😀".split(" "),
      ),
    )
    .map((parts) => `x${parts.join("")}`);
  await fc.assert(
    fc.asyncProperty(text, text, async (a, b) => {
      await news.patch("/api/v1/accounts/update_credentials", { display_name: a, note: b });
      await news.publish(a, { title: b });
      await news.publish(a, { spoiler_text: b });
      const xml = (await read()).replace(/^<\?xml[^>]*>/, "");
      expect(xml).toMatch(/^[\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u);
      expect(xml).not.toMatch(/&(?!amp;|lt;|gt;|quot;|#39;)/);
      expect(xml.replace(/<\/?[a-z]+(?: [a-z:]+="[^"<]*")*\/?>/g, "")).not.toMatch(/[<>]/);
      expect(xml.match(/<\/feed>/g)).toHaveLength(1);
    }),
    { seed: 3, numRuns: 12 },
  );
});
