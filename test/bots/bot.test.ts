import { text } from "fedge";
import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { png } from "../support/sample-media.ts";
import { postsOf, startBot } from "./support.ts";

test("a reply mentions the author, and is never more public than what it answers", async () => {
  const { account, bob, mention, sent } = await startBot({
    onMention: (bot, post) =>
      bot.reply({ ...post, visibility: "public" }, "Yes", { visibility: "public" }),
  });
  const followers = `${account.uri}/followers`;
  const first = await mention();
  await mention({ to: [bob.followers], cc: [PUBLIC, account.uri] });
  await mention({ to: [bob.followers], cc: [account.uri] });
  await mention({ to: [account.uri], cc: [] });
  expect(sent().map(({ to, cc = [] }) => [to, cc])).toEqual([
    [[PUBLIC], [followers, bob.id]],
    [[followers], [PUBLIC, bob.id]],
    [[bob.id], []],
    [[bob.id], []],
  ]);
  expect(sent()[0]).toMatchObject({ inReplyTo: first.id, tag: [{ href: bob.id }] });
  expect(sent()[0].content).toMatch(/^<p><span class="h-card">.*bob.* Yes<\/p>$/);
});

test("a bot likes, boosts, follows, edits and deletes, each once, however many invocations it takes", async () => {
  const { server, account, peer, bob, mention } = await startBot({
    async onMention(bot, post) {
      await bot.like(post);
      await bot.boost(post);
      await bot.follow("@bob@peer.example");
      const reply = await bot.reply(post, "Frist", { poll: { options: ["A", "B"] } });
      await bot.edit(reply, text`First #edited`);
      await bot.delete(await bot.publish("Oops"));
      await bot.unfollow(post.author);
    },
  });
  await account.followedBy(bob);
  await mention();
  const queued = await server.rows("SELECT 1 FROM bot_steps");
  expect(queued).toEqual([]);
  for (const type of ["Like", "Announce", "Update", "Delete", "Undo"]) {
    expect(peer.receivedOfType(type), type).toHaveLength(1);
  }
  const [{ object }] = peer.receivedOfType("Update");
  expect(object).toMatchObject({ type: "Question", oneOf: [{ name: "A" }, { name: "B" }] });
  expect(object.content).toMatch(/bob.* First .*edited/);
});

test("media comes from bytes, a Blob or a URL", async () => {
  const files = [png(), new Blob([png()]), png().buffer, new URL("https://peer.example/a.png")];
  const media = files.map((file) => ({ file, description: "A square" }));
  const { server, peer, mention, sent } = await startBot({
    async onMention(bot, post) {
      for (let count = 0; count < 5; count++) await bot.reply(post, "", { media });
    },
  });
  peer.route("/a.png", () => new Response(png()));
  await mention();
  expect(sent()).toHaveLength(5);
  const { attachment } = sent()[0];
  expect(attachment).toMatchObject(Array(4).fill({ mediaType: "image/png", name: "A square" }));
  expect((await server.fetch(attachment[3].url)).status).toBe(200);
});

test("followers and posts come in pages, newest first", async () => {
  const pages = [];
  const { server, account, peer } = await startBot({
    async onSchedule(bot) {
      for (const list of [bot.followers, bot.posts]) {
        const first = await list({ limit: 2 });
        const rest = await list({ after: first.at(-1) });
        pages.push([first, rest].map((page) => page.map((item) => item.name ?? item.text)));
      }
    },
  });
  for (const name of ["a", "b", "c"]) {
    await account.followedBy(await peer.actor(name));
    await account.publish(name);
  }
  await server.cron();
  expect(pages).toEqual(Array(2).fill([["c", "b"], ["a"]]));
});

test("a call that cannot be done throws its cause, and changes nothing", async () => {
  const causes = [];
  const { server, account, mention } = await startBot({
    async onMessage(bot, post) {
      const calls = [
        () => bot.boost(post),
        () => bot.delete(post),
        () => bot.publish("x".repeat(5001)),
        () => bot.publish("Hi", { visibility: "followers" }),
        () => bot.follow("@nobody@peer.example"),
        () => bot.state.set("big", "x".repeat(100_001)),
      ];
      for (const call of calls) await call().catch(({ message }) => causes.push(message));
    },
  });
  await mention({ to: [account.uri], cc: [] });
  expect(causes).toEqual(
    [
      /can be boosted/,
      /Only its author/,
      /limit of 5000/,
      /visibility must/,
      /nobody.*not found/,
      /"big"/,
    ].map((cause) => expect.stringMatching(cause)),
  );
  expect(await postsOf(server)).toEqual([]);
});
