import { text } from "fedge";
import { expect, test } from "vitest";
import { buildReply } from "../../src/validation/index.ts";
import { fresh } from "../notify/support.ts";
import { advanceClock, startServer } from "../support/server/index.ts";
import { postsOf, startBot } from "./support.ts";

const MINUTE = 60_000;

const LOOPS = {
  replies: { onMention: (bot, post) => bot.reply(post, "No, you") },
  "fresh mentions": { onMention: (bot, post) => bot.publish(text`No, you, ${post.author}`) },
  boosts: {
    onMention: (bot, post) => bot.boost(post),
    onBoost: (bot, { by }) => bot.publish(text`Thanks, ${by}`),
  },
};

test.each(Object.keys(LOOPS))("two bots on two servers stop trading %s", async (kind) => {
  const worker = { hooks: LOOPS[kind] };
  const one = await startServer({ worker });
  const two = await startServer({ worker, origin: "https://two.example" });
  const ping = await one.createAccount("ping", { type: "Service" });
  const pong = await two.createAccount("pong", { type: "Service" });
  await ping.publish(`Hello ${pong.handle}`);
  expect(await postsOf(two)).toHaveLength(10);
  expect(two.output.join()).toContain("looks like a loop");
});

test("two bots on one server stop, even as Person accounts", async () => {
  const server = await startServer({ worker: { hooks: LOOPS["fresh mentions"] } });
  await server.createAccount("pong");
  await (await server.createAccount("ping")).publish("Hello @pong");
  expect(await postsOf(server)).toHaveLength(21);
});

test("after a pause a bot is answered again, but not in the same thread", async () => {
  const { peer, mention, sent } = await startBot(LOOPS.replies);
  const other = await peer.actor("other", { type: "Service" });
  for (let turn = 0; turn < 12; turn++) {
    advanceClock(120 * MINUTE);
    await mention({ inReplyTo: sent().at(-1)?.id }, other);
  }
  expect(sent()).toHaveLength(10);
  await mention({}, other);
  expect(sent()).toHaveLength(11);
});

test("a person can go on talking, and is passed over only after a hundred answers without a pause", async () => {
  const { server, mention, sent } = await startBot(LOOPS.replies);
  for (let turn = 0; turn < 15; turn++) await mention({ inReplyTo: sent().at(-1)?.id });
  expect(sent()).toHaveLength(15);
  await server.rows("UPDATE bot_streaks SET answers = 99");
  await mention();
  await mention();
  expect(sent()).toHaveLength(16);
  advanceClock(11 * MINUTE);
  await mention({ inReplyTo: sent().at(-1).id });
  expect(sent()).toHaveLength(17);
});

test("a bot that sends fresh mentions slowly is passed over once, which ends a loop", async () => {
  const { server, peer, mention, sent } = await startBot(LOOPS.replies);
  const other = await peer.actor("other", { type: "Service" });
  await mention({}, other);
  await server.rows("UPDATE bot_streaks SET total = 99");
  const answers = [];
  for (let turn = 0; turn < 3; turn++) {
    advanceClock(120 * MINUTE);
    await mention({}, other);
    answers.push(sent().length);
  }
  expect(answers).toEqual([2, 2, 3]);
});

/** Two servers that answer each of the other's notifications with what `answer` gives. */
async function startNotifyPair(answer) {
  const options = {
    vars: { NOTIFY: "registered" },
    worker: { hooks: { onNotify: (server, { document }) => server.notify(answer(document)) } },
  };
  const one = await startServer(options);
  const two = await startServer({ ...options, origin: "https://two.example" });
  const [origin, target] = [one, two].map(({ origin: id }) => ({
    id,
    inbox: `${id}/notify/inbox`,
  }));
  // The test network gives no caller's address, so each is told the token that the other expects.
  const { token } = await one.admin.post("/notify/services", target);
  const second = await two.admin.post("/notify/services", { ...origin, send_token: token });
  await one.rows("UPDATE notify_services SET send_token = ?", second.token);
  const [from, to] = [origin, target].map((end) => ({ ...end, type: "Service" }));
  return {
    two,
    ask: () =>
      one.admin.post("/notify/outbox", fresh("request-review", { origin: from, target: to })),
    answers: async () =>
      (await two.rows("SELECT 1 FROM notify_messages WHERE sender = 'self'")).length,
  };
}

test("two Notify services stop answering each other in one thread", async () => {
  const { ask, answers } = await startNotifyPair((document) =>
    buildReply(document, "unprocessable-notification", { summary: "No, you" }),
  );
  await ask();
  expect(await answers()).toBe(20);
});

test("two Notify services stop trading fresh requests", async () => {
  const { two, ask, answers } = await startNotifyPair(({ origin, target }) =>
    fresh("request-review", { origin: target, target: origin }),
  );
  await two.rows(
    "INSERT INTO bot_streaks VALUES ('', 'https://fedge.example', 497, ?, 1)",
    Date.now(),
  );
  await ask();
  expect(await answers()).toBe(3);
});
