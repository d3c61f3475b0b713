import { expect, test } from "vitest";
import { advanceClock } from "../support/server/index.ts";
import { fresh, listen, RECEIVER, register, startInbox } from "./support.ts";

test("a notification is delivered once, as JSON-LD, with the service's token", async () => {
  const server = await startInbox();
  await register(server, RECEIVER, { send_token: "theirs" });
  const inbox = listen(RECEIVER);
  const document = fresh("request-review");
  expect((await server.admin.request("POST", "/notify/outbox", document)).status).toBe(202);
  await server.admin.post("/notify/outbox", document);

  expect(inbox.received).toMatchObject([
    {
      url: `${RECEIVER}/in`,
      headers: { "content-type": "application/ld+json", authorization: "Bearer theirs" },
    },
  ]);
  expect(inbox.received[0].body).toEqual(document);
  expect(
    (await server.admin.refusal("POST", "/notify/outbox", { ...document, summary: "New" })).status,
  ).toBe(409);
  expect(server.output.join()).not.toContain("theirs");
});

test("a service's token goes to no inbox but its registered one", async () => {
  const server = await startInbox();
  await register(server, RECEIVER, { send_token: "theirs" });
  const inbox = listen(RECEIVER);
  await server.admin.post(
    "/notify/outbox",
    fresh("accept", { "target.inbox": `${RECEIVER}/elsewhere` }),
  );
  expect(inbox.received).toHaveLength(1);
  expect(inbox.received[0].headers.authorization).toBeUndefined();
});

test("a failed delivery is listed and retried like an activity's", async () => {
  const server = await startInbox();
  const inbox = Object.assign(listen(RECEIVER), { status: 503 });
  const document = fresh("accept");
  await server.admin.post("/notify/outbox", document);
  expect((await server.admin.get("/deliveries")).items).toMatchObject([
    { activity: document.id, inbox: `${RECEIVER}/in`, state: "retrying", last_status: 503 },
  ]);
  inbox.status = 201;
  advanceClock(10 * 60_000);
  await server.cron();
  expect(inbox.received).toHaveLength(2);
  expect((await server.admin.get("/deliveries")).items).toEqual([]);
});

test("what is not strictly valid, or could never arrive, is refused", async () => {
  const server = await startInbox();
  const inbox = listen(RECEIVER);
  const response = await server.admin.request(
    "POST",
    "/notify/outbox",
    fresh("accept", { inReplyTo: undefined, "origin.type": undefined }),
  );
  expect(response.status).toBe(422);
  expect(Object.keys((await response.json()).errors).sort()).toEqual(["inReplyTo", "origin"]);
  const toSelf = fresh("accept", { "target.inbox": `${server.origin}/notify/inbox` });
  expect((await server.admin.refusal("POST", "/notify/outbox", toSelf)).status).toBe(422);
  expect(inbox.received).toEqual([]);
  expect((await server.admin.get("/notify/threads")).items).toEqual([]);
});
