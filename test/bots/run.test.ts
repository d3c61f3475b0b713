import { text } from "fedge";
import { expect, test } from "vitest";
import { png } from "../support/sample-media.ts";
import { advanceClock, settle } from "../support/server/index.ts";
import { postsOf, startBot } from "./support.ts";

const HOUR = 3_600_000;

test("a hook that throws is logged and retried, without posting or counting twice", async () => {
  let tries = 0;
  const { server, mention } = await startBot({
    async onMention(bot, post) {
      tries++;
      await bot.state.set("count", ((await bot.state.get("count")) ?? 0) + 1);
      await bot.publish(`Try ${tries}`, { media: [{ file: png() }] });
      if (tries === 1) throw new Error("out of tea");
      await bot.reply(post, "Which?", { poll: { options: ["A", "B"] } });
      if (tries === 2) throw new Error("out of tea");
    },
  });
  server.mayLogErrors = true;
  await mention();
  expect(tries).toBe(3);
  expect(await postsOf(server)).toEqual(["<p>Try 1</p>", expect.stringContaining("Which?")]);
  expect(await server.rows("SELECT 1 FROM media")).toHaveLength(1);
  expect(await server.rows("SELECT value FROM bot_state")).toEqual([{ value: "1" }]);
  expect(server.output.join()).toContain("The hook onMention threw: out of tea");
});

test("a hook that keeps throwing is given up on, and leaves nothing behind but its post", async () => {
  let tries = 0;
  const { server, mention } = await startBot({
    async onMention(bot) {
      tries++;
      await bot.state.set("kept", true);
      await bot.publish("Once");
      throw new Error("never");
    },
  });
  server.mayLogErrors = true;
  await mention();
  for (let round = 0; round < 4; round++) {
    advanceClock(HOUR);
    await server.cron();
  }
  expect(tries).toBe(12);
  expect(await postsOf(server)).toEqual(["<p>Once</p>"]);
  expect(server.output.join()).toContain("Gave up on a hook");
  for (const table of ["tasks", "bot_steps", "bot_state"]) {
    expect(await server.rows(`SELECT * FROM ${table}`)).toEqual([]);
  }
});

test("a message that the queue delivers twice posts once", async () => {
  const { server, mention } = await startBot({ onMention: (bot) => bot.publish("Once") });
  server.mayLogErrors = true;
  server.faults.transit = (messages) => [...messages, ...messages];
  await mention();
  expect(await postsOf(server)).toEqual(["<p>Once</p>"]);
});

test("a run does not write over state that another has changed since it read it", async () => {
  let isFirst = true;
  const { server, mention } = await startBot({
    async onMention(bot) {
      const count = (await bot.state.get("count")) ?? 0;
      if (isFirst) {
        isFirst = false;
        await server.rows("INSERT INTO bot_state SELECT id, 'count', '10' FROM accounts");
      }
      await bot.state.set("count", count + 1);
    },
  });
  server.mayLogErrors = true;
  await mention();
  expect(await server.rows("SELECT value FROM bot_state")).toEqual([{ value: "11" }]);
});

test("a long hook stays within the limits, and its list holds still while it goes on", async () => {
  let tries = 0;
  const { server, account, peer, sent } = await startBot({
    async onSchedule(bot) {
      if (++tries === 2) {
        await server.rows("DELETE FROM follows WHERE id = (SELECT max(id) FROM follows)");
      }
      const greet = (follower) => bot.publish(text`Hi ${follower}`, { visibility: "direct" });
      await Promise.all((await bot.followers()).map(greet));
    },
  });
  const followers = [];
  for (let count = 0; count < 18; count++) {
    const follower = await peer.actor(`f${count}`);
    await account.followedBy(follower);
    followers.push(follower.id);
  }
  await server.cron();
  await settle();
  expect(
    sent()
      .flatMap(({ to }) => to)
      .sort(),
  ).toEqual(followers.sort());
});

test("calls that a hook does not wait for still happen", async () => {
  const { server, mention } = await startBot({
    onMention(bot) {
      for (const word of "abcdef") bot.publish(word);
    },
  });
  await mention();
  expect(await postsOf(server)).toEqual([..."abcdef"].map((word) => `<p>${word}</p>`));
});
