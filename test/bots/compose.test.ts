import * as fc from "fast-check";
import { markdown, text } from "fedge";
import { expect, test } from "vitest";
import { startBot } from "./support.ts";

/** Gives a function that has the bot publish what it is given. */
async function startWriter() {
  let write = () => [];
  let published = [];
  const { server, mention } = await startBot({
    accounts: ["bot"],
    async onMention(bot, post) {
      published = await Promise.all(write(post).map((content) => bot.publish(content)));
    },
  });
  await server.createAccount("alice");
  return async (contents) => {
    write = contents;
    await mention();
    return published;
  };
}

const PIECES = [
  ..."*_`[]()<>\"'\\#@!&|~",
  "@alice ",
  "#tag ",
  "https://x.example/ ",
  "<script>",
  "&lt;",
  "\n\n# ",
  "](https://x.example)",
  "```",
  "\ufdd00\ufdd1",
  "$&",
];

test("an interpolated string changes nothing but the text, wherever it stands", async () => {
  const publish = await startWriter();
  const templates = (value) => [
    value,
    text`a ${value} #${value} @${value}`,
    markdown`**${value}** \`${value}\` [${value}](https://ok.example)\n\n${value}`,
  ];
  const harmless = await publish(() => templates("VALUE"));
  const escaped = (value) =>
    value
      .replaceAll("&", "&amp;")
      .replaceAll("<", "&lt;")
      .replaceAll(">", "&gt;")
      .replaceAll('"', "&quot;")
      .replaceAll("'", "&#39;")
      .replaceAll("\n", "<br>");
  const values = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 12, size: "max" });
  await fc.assert(
    fc.asyncProperty(values, async (pieces) => {
      const value = pieces.join("");
      const posts = await publish(() => templates(value));
      expect(posts.map(({ html }) => html)).toEqual(
        harmless.map(({ html }) => html.replaceAll("VALUE", () => escaped(value))),
      );
      expect(posts.flatMap(({ hashtags }) => hashtags)).toEqual([]);
    }),
    { seed: 8, numRuns: 20 },
  );
});

test("what the author writes is linked, as are interpolated accounts and URLs", async () => {
  const publish = await startWriter();
  const url = new URL("https://x.example/a_(b)*?c=1&d=2.");
  const [own, account, links, path, script, list] = await publish(({ author }) => [
    text`*@alice* #news https://x.example`,
    text`Hi${author}x`,
    markdown`[here](${url}), ${url}.`,
    text`https://x.example/search?q=${'a b&"c'}`,
    markdown`[no](${new URL("javascript:alert(1)")}) [no](${"https://x.example"})`,
    markdown`${[1, 2].map((number) => text`- ${number}\n`)}`,
  ]);
  expect(own).toMatchObject({ text: "*@alice* #news https://x.example", hashtags: ["news"] });
  expect(own.html.match(/<a /g)).toHaveLength(3);
  expect(account.html).toContain('href="https://peer.example/users/bob" class="u-url mention"');
  expect(links.html.match(/href="[^"]*"/g)).toEqual(
    Array(2).fill('href="https://x.example/a_(b)*?c=1&amp;d=2."'),
  );
  expect(path.html).toContain('href="https://x.example/search?q=a%20b%26%22c"');
  expect(script.html).not.toContain("<a");
  expect(list.html).toBe("<ul>\n<li>1</li>\n<li>2</li>\n</ul>");
});

test("a tag that is called as a function says how to use it", () => {
  expect(() => markdown("**Hello**")).toThrow(/template tags/);
});
