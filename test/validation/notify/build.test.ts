import { expect, test } from "vitest";
import { buildNotification, buildReply, validate } from "../../../src/validation/index.ts";
import { AS, notification, PATTERNS } from "../fixtures.ts";

test.each(PATTERNS)("builds a faultless %s with a fresh id", (pattern) => {
  const fields = notification(pattern, {
    "@context": undefined,
    id: undefined,
    type: undefined,
    inReplyTo: undefined,
    "origin.type": undefined,
  });
  const built = buildNotification(pattern, fields);
  expect(built).toEqual({ ...notification(pattern), id: expect.stringMatching(/^urn:uuid:/) });
  expect(validate(built)).toEqual({ valid: true, pattern, errors: {}, warnings: {} });
  expect(buildNotification(pattern, fields).id).not.toBe(built.id);
});

test("keeps a given id, further types and contexts, and unknown properties", () => {
  const extra = { id: "urn:x:1", type: "ex:Urgent", "@context": { ex: "urn:ex:" }, "ex:by": 1 };
  expect(buildNotification("accept", notification("accept", extra))).toMatchObject({
    ...extra,
    type: ["Accept", "ex:Urgent"],
    "@context": [AS, "https://coar-notify.net", { ex: "urn:ex:" }],
  });
});

test("a relationship needs only its triple", () => {
  const fields = notification("announce-relationship", {
    context: undefined,
    "object.id": undefined,
    "object.type": undefined,
  });
  expect(buildNotification("announce-relationship", fields)).toMatchObject({
    object: { id: expect.stringMatching(/^urn:uuid:/), type: "Relationship" },
    context: { id: "https://repository.example/42" },
  });
});

const request = notification("request-review");
const { "@context": _, ...embedded } = request;
const back = { origin: request.target, target: request.origin, inReplyTo: request.id };

test.each(["accept", "reject", "tentatively-accept", "tentatively-reject"])(
  "%s goes back with the whole request",
  (pattern) => {
    const reply = buildReply(request, pattern, { summary: "Why" });
    expect(reply).toMatchObject({ ...back, summary: "Why" });
    expect(reply.object).toEqual(embedded);
    expect(validate(reply)).toMatchObject({ valid: true, pattern });
  },
);

test("an undo goes where the request went", () => {
  expect(buildReply(request, "undo-offer")).toMatchObject({
    origin: request.origin,
    target: request.target,
    object: embedded,
  });
});

test("a complaint names the request by its id alone", () => {
  const reply = buildReply(request, "unprocessable-notification", { summary: "No such page" });
  expect(reply).toMatchObject(back);
  expect(reply.object).toEqual({ id: request.id });
});

test("a reply does not inherit the faults of the request", () => {
  const sloppy = notification("request-review", {
    "object.type": "sorg:AboutPage",
    "target.inbox": "in",
    "origin.type": undefined,
  });
  const reply = buildReply(sloppy, "announce-review", {
    object: notification("announce-review").object,
  });
  expect(validate(reply).valid).toBe(true);
  expect(reply.context.id).toBe(request.object.id);
});

test("a request without an inbox can be answered only by naming a target", () => {
  const mute = notification("request-review", { "origin.inbox": undefined });
  expect(() => buildReply(mute, "accept")).toThrow(
    expect.objectContaining({ status: 422, message: expect.stringContaining("target.inbox") }),
  );
  expect(buildReply(mute, "accept", { target: request.origin }).target).toEqual(request.origin);
});
