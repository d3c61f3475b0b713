import { expect, test } from "vitest";
import { buildReply } from "../../src/validation/index.ts";
import { fresh, listen, post, RECEIVER, register, SENDER, startInbox } from "./support.ts";

const REVIEW = { object: { id: "https://reviews.example/7", type: "Page" } };

function reply(request, pattern, changes = {}) {
  return {
    ...buildReply(request, pattern, pattern.startsWith("announce") ? REVIEW : {}),
    ...changes,
  };
}

/** This server has asked `RECEIVER` for a review. */
async function asked(server) {
  listen(RECEIVER);
  const request = fresh("request-review");
  const { id } = await server.admin.post("/notify/outbox", request);
  return { request, thread: () => server.admin.get(`/notify/threads/${id}`) };
}

test.for([
  [[], "requested"],
  [["tentatively-accept"], "tentatively-accepted"],
  [["tentatively-reject"], "tentatively-rejected"],
  [["tentatively-accept", "accept"], "accepted"],
  [["accept", "announce-review"], "announced"],
  [["announce-review", "reject"], "rejected"],
  [["accept", "tentatively-accept"], "accepted"],
  [["announce-review", "accept"], "announced"],
  [["undo-offer"], "requested"],
])("after the replies %j, a request that we sent is %s", async ([patterns, state]) => {
  const server = await startInbox();
  const service = await register(server, RECEIVER);
  const { request, thread } = await asked(server);
  for (const pattern of patterns)
    await post(service, reply(request, pattern, { origin: request.target }));
  const { notifications, ...first } = await thread();
  expect(first.state).toBe(state);
  expect(notifications.map(({ pattern }) => pattern)).toEqual(["request-review", ...patterns]);
});

test("a request that we received follows our answers, its revision and its withdrawal", async () => {
  const server = await startInbox();
  const service = await register(server);
  listen(SENDER);
  const request = fresh("request-endorsement");
  const { location } = await post(service, request);
  const state = async () => (await service.get(`${location}/status`)).state;

  const objection = reply(request, "tentatively-reject");
  await server.admin.post("/notify/outbox", objection);
  expect(await state()).toBe("tentatively-rejected");
  const revised = fresh("request-endorsement", { inReplyTo: objection.id });
  await post(service, revised);
  expect(await state()).toBe("requested");
  await post(service, reply(revised, "accept", { origin: request.origin }));
  expect(await state()).toBe("requested");
  await post(service, reply(revised, "undo-offer", { inReplyTo: undefined }));
  await server.admin.post("/notify/outbox", reply(revised, "accept"));
  expect(await state()).toBe("withdrawn");

  expect((await server.admin.get("/notify/threads?state=withdrawn")).items).toMatchObject([
    { notification: request.id },
  ]);
  expect((await server.admin.get("/notify/threads?state=accepted")).items).toEqual([]);
});

test("nobody else can join a thread or change its state", async () => {
  const server = await startInbox({ NOTIFY: "open" });
  await register(server, RECEIVER);
  const [sender, other] = [await register(server), await register(server, "https://other.example")];
  const origin = { id: "https://other.example" };
  const { request, thread } = await asked(server);
  expect((await post(other, reply(request, "reject", { origin }))).status).toBe(201);
  expect((await post(server.stranger, reply(request, "reject"))).status).toBe(201);
  expect(await thread()).toMatchObject({
    state: "requested",
    notifications: [{ direction: "sent" }],
  });

  const theirs = fresh("request-review", { "target.id": server.origin });
  const { location } = await post(sender, theirs);
  await post(other, reply(theirs, "undo-offer", { origin }));
  await post(server.stranger, reply(theirs, "undo-offer"));
  await post(server.stranger, reply(theirs, "accept"));
  expect((await sender.get(`${location}/status`)).state).toBe("requested");
});

test("in an open inbox, a service that is not registered can answer what it was asked", async () => {
  const server = await startInbox({ NOTIFY: "open" });
  const { request, thread } = await asked(server);
  const accept = reply(request, "accept");
  await post(server.stranger, accept);
  const { state, notifications } = await thread();
  expect(state).toBe("accepted");
  expect(await server.admin.get(`/notify/notifications/${notifications[1].id}`)).toMatchObject({
    registered: false,
    document: accept,
  });
});

test("replies that arrive before their request join it when it comes, if they are its ends'", async () => {
  const server = await startInbox({ NOTIFY: "open" });
  const [sender, receiver] = [await register(server), await register(server, RECEIVER)];
  const request = fresh("request-review");
  const accept = reply(request, "accept");
  await post(receiver, accept);
  await post(receiver, reply(request, "announce-review", { inReplyTo: accept.id }));
  await post(server.stranger, reply(request, "undo-offer"));
  await post(sender, request);
  const { items } = await server.admin.get("/notify/threads");
  expect(items).toMatchObject([{ state: "announced" }, { pattern: "undo-offer" }]);
  const { notifications } = await server.admin.get(`/notify/threads/${items[0].id}`);
  expect(notifications.map(({ pattern }) => pattern)).toEqual([
    "request-review",
    "accept",
    "announce-review",
  ]);
});

test("a request and its withdrawal meet when they arrive at the same time", async () => {
  const server = await startInbox();
  const sender = await register(server);
  const request = fresh("request-review");
  await Promise.all([post(sender, reply(request, "undo-offer")), post(sender, request)]);
  expect((await server.admin.get("/notify/threads")).items).toMatchObject([{ state: "withdrawn" }]);
});
