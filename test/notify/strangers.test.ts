import { expect, test } from "vitest";
import { buildReply } from "../../src/validation/index.ts";
import { advanceClock } from "../support/server/index.ts";
import { fresh, listen, post, register, SENDER, startInbox } from "./support.ts";

const DAY = 86_400_000;

test("strangers' notifications have limited room, and go after 90 days unless they were answered", async () => {
  const server = await startInbox({ NOTIFY: "open" });
  listen(SENDER);
  const [ignored, answered] = [fresh("request-review"), fresh("request-review")];
  for (const request of [ignored, buildReply(ignored, "undo-offer"), answered]) {
    await post(server.stranger, request);
  }
  await server.admin.post("/notify/outbox", buildReply(answered, "accept"));

  await server.rows("UPDATE notify_usage SET bytes = bytes + 50 * 1024 * 1024 - 1");
  expect(await post(server.stranger, fresh("request-review"))).toMatchObject({
    status: 429,
    body: { error: expect.stringContaining("50 MiB") },
  });
  expect((await post(server.stranger, ignored)).status).toBe(201);
  const own = fresh("request-review");
  expect((await post(await register(server), own)).status).toBe(201);

  const kept = async (days) => {
    advanceClock(days * DAY);
    await server.cron();
    return (await server.admin.get("/notify/threads")).items.map((item) => item.notification);
  };
  expect(await kept(89)).toEqual([own.id, answered.id, ignored.id]);
  expect(await kept(2)).toEqual([own.id, answered.id]);
  expect(await server.rows("SELECT id FROM notify_messages")).toHaveLength(3);
  expect((await post(server.stranger, fresh("request-review"))).status).toBe(201);
});
