import { text } from "fedge";
import { expect, test } from "vitest";
import { buildReply } from "../../src/validation/index.ts";
import { fresh, listen, post, register, SENDER, startInbox } from "../notify/support.ts";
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

/** A server that answers every notification of a registered service, and counts its answers. */
async function startAnswering() {
  const onNotify = (server, { document }) =>
    server.notify(buildReply(document, "unprocessable-notification", { summary: "No, you" }));
  const server = await startInbox({}, { hooks: { onNotify } });
  return { server, service: await register(server), answers: listen(SENDER).received };
}

test("a Notify service is answered only 20 times in one thread", async () => {
  const { server, service, answers } = await startAnswering();
  await post(service, fresh("request-review"));
  await server.rows(
    `
    INSERT INTO notify_messages (id, uri, sender, origin, target, subject, thread_id, warnings, body)
    SELECT m.id || n.key, uri || n.key, sender, origin, target, subject, thread_id, warnings, body
    FROM notify_messages m, json_each(?) n WHERE sender = 'self'`,
    JSON.stringify(Array(18).fill(0)),
  );
  for (let turn = 0; turn < 2; turn++) {
    await post(service, fresh("unprocessable-notification", { inReplyTo: answers.at(-1).body.id }));
  }
  expect(answers).toHaveLength(2);
  await post(service, fresh("request-review"));
  expect(answers).toHaveLength(3);
});

test("a Notify service's fresh requests are answered only 500 times in a row", async () => {
  const { server, service, answers } = await startAnswering();
  await post(service, fresh("request-review"));
  await server.rows("UPDATE bot_streaks SET answers = 499");
  for (let turn = 0; turn < 2; turn++) await post(service, fresh("request-review"));
  expect(answers).toHaveLength(2);
});
