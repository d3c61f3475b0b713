import { createWorker } from "fedge";
import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import { advanceClock, startServer } from "../support/server/index.ts";
import { startBot } from "./support.ts";

const MINUTE = 60_000;

function recorder(...names) {
  const calls = [];
  const hooks = names.map((name) => [
    name,
    (bot, event) => calls.push([name, bot.username, event]),
  ]);
  return { calls, hooks: Object.fromEntries(hooks) };
}

test("a follow and its end each run their hook once, with plain data", async () => {
  const { calls, hooks } = recorder("onFollow", "onUnfollow");
  const { server, account, bob } = await startBot(hooks);
  const follow = await account.followedBy(bob);
  await server.receive(bob, follow);
  await server.receive(bob, bob.activity("Undo", follow));
  const view = { uri: bob.id, url: bob.id, handle: "@bob@peer.example", name: "Bob", isBot: false };
  expect(calls).toEqual([
    ["onFollow", "bot", view],
    ["onUnfollow", "bot", view],
  ]);
});

test("a post runs the most specific hook that there is, and only that", async () => {
  for (const [names, expected] of [
    [
      ["onMention", "onReply", "onMessage"],
      ["onMention", "onReply", "onMessage"],
    ],
    [["onMention"], ["onMention", "onMention", "onMention"]],
  ]) {
    const { calls, hooks } = recorder(...names);
    const { account, mention } = await startBot(hooks);
    const { uri } = await account.publish("Ask me");
    await mention({ content: "<p>One &amp; <b>two</b></p>" });
    await mention({ inReplyTo: uri });
    await mention({ inReplyTo: uri, to: [account.uri], cc: [] });
    expect(calls.map(([name]) => name)).toEqual(expected);
    expect(calls[0][2]).toMatchObject({ text: "One & two", author: { name: "Bob" } });
  }
});

test("likes, reactions, boosts and votes name the post and who did it", async () => {
  const { calls, hooks } = recorder("onLike", "onReact", "onBoost", "onVote", "onReply");
  const { server, account, bob } = await startBot(hooks);
  const poll = { options: ["Tea", "Coffee"], expires_in: 600 };
  const { uri } = await account.publish("Which?", { poll });
  const vote = bob.note({ name: "Coffee", content: undefined, inReplyTo: uri, to: [account.uri] });
  await server.receive(bob, bob.activity("Like", uri));
  await server.receive(bob, bob.activity("EmojiReact", uri, { content: "🎉" }));
  await server.receive(bob, bob.activity("Announce", uri, { to: [PUBLIC] }));
  await server.receive(bob, bob.activity("Create", vote));
  const common = { post: { uri, author: { uri: account.uri } }, by: { uri: bob.id } };
  expect(calls).toMatchObject([
    ["onLike", "bot", common],
    ["onReact", "bot", { ...common, emoji: "🎉" }],
    ["onBoost", "bot", common],
    ["onVote", "bot", { ...common, choices: ["Coffee"] }],
  ]);
});

test("an event without a hook, or for another account, enqueues nothing", async () => {
  const { calls, hooks } = recorder("onLike");
  const { server, account, bob, mention } = await startBot({ ...hooks, accounts: ["BOT"] });
  const other = await (await server.createAccount("alice")).publish("Mine");
  const costs = await server.measure(async () => {
    await mention();
    await server.receive(bob, bob.activity("Like", other.uri));
  });
  expect(costs.flatMap(({ messages }) => messages)).toEqual([]);
  await server.receive(bob, bob.activity("Like", (await account.publish("Its")).uri));
  expect(calls).toHaveLength(1);
});

test("no hook runs for the bot's own doing, for whom it blocks, or for a post it may not see", async () => {
  const { calls, hooks } = recorder("onMention", "onReply");
  const { server, account, bob, mention } = await startBot(hooks);
  const { uri } = await account.publish("Hello @bot");
  await mention({ inReplyTo: uri, to: [bob.followers], cc: [], tag: [] });
  await account.post(`/api/v1/accounts/${(await account.resolve(bob.id)).id}/block`);
  await mention();
  expect(calls).toEqual([]);
  await (await server.createAccount("alice")).publish("Hello @bot");
  expect(calls).toHaveLength(1);
});

test("a schedule runs at the first tick, then once a period for each account", async () => {
  const { calls, hooks } = recorder("onSchedule");
  const { server } = await startBot(hooks);
  await server.createAccount("other");
  await server.cron();
  expect(calls.map(([, username]) => username).sort()).toEqual(["bot", "other"]);
  advanceClock(58 * MINUTE);
  const idle = await server.measure(() => server.cron());
  expect(idle.flatMap(({ messages }) => messages)).toEqual([]);
  advanceClock(600 * MINUTE);
  await server.cron();
  await server.cron();
  expect(calls).toHaveLength(4);
});

test("a hook decides relay subscriptions, and RELAY decides what it leaves", async () => {
  const verdicts = { yes: true, no: false, unsure: undefined };
  const onRelaySubscribe = (_server, { account }) => verdicts[account.name];
  const { server, peer } = await startBot({ onRelaySubscribe }, { vars: { RELAY: "open" } });
  for (const name of Object.keys(verdicts)) {
    const actor = await peer.actor(name);
    await server.receive(actor, actor.activity("Follow", PUBLIC));
  }
  const answers = peer.received.map(({ activity }) => activity.type);
  expect(answers).toEqual(["Accept", "Reject", "Accept"]);
});

test("a relay hook that throws lets nobody in", async () => {
  const onRelaySubscribe = () => Promise.reject(new Error("no list"));
  const { server, peer, bob } = await startBot({ onRelaySubscribe }, { vars: { RELAY: "open" } });
  server.mayLogErrors = true;
  await server.receive(bob, bob.activity("Follow", PUBLIC));
  expect(peer.received).toEqual([]);
  expect((await server.admin.get("/relay/subscribers")).items).toMatchObject([
    { state: "pending" },
  ]);
});

test("a deleted account's state goes with it", async () => {
  const hooks = { onSchedule: (bot) => bot.state.set("secret", 1) };
  const server = await startServer({ worker: { hooks } });
  await server.createAccount("bot");
  await server.cron();
  expect(await server.rows("SELECT * FROM bot_state")).toHaveLength(1);
  await server.admin.delete("/accounts/bot");
  expect(await server.rows("SELECT * FROM bot_state")).toEqual([]);
});

test.each([
  [{ onFolow() {} }, /hooks.onFolow is unknown/],
  [{ onFollow: "hello" }, /must be a function/],
  [{ accounts: "bot" }, /list of usernames/],
  [{ accounts: ["@bot"] }, /list of usernames/],
  [{ every: "weekly" }, /hooks.every must be a duration/],
  [{ every: "0m" }, /hooks.every must be a duration/],
])("bad hooks are refused at start-up: %j", (hooks, message) => {
  expect(() => createWorker({ hooks })).toThrow(message);
});
