import { expect, test } from "vitest";
import {
  definePattern,
  inboxVerdict,
  isNotification,
  object,
  required,
  validate,
} from "../../../src/validation/index.ts";
import { AS, notification, PATTERNS, pathsOf } from "../fixtures.ts";

test.each(PATTERNS)("recognises a faultless %s", (pattern) => {
  const document = notification(pattern);
  expect(validate(document)).toEqual({ valid: true, pattern, errors: {}, warnings: {} });
  expect(PATTERNS.filter((name) => isNotification(document, name))).toEqual([pattern]);
});

test.each([
  ["accept", "@context", [AS], "refused"],
  ["accept", "@context", [AS, "https://coar-notify.net/"], "taken"],
  ["accept", "id", "10.5555/1", "refused"],
  ["accept", "type", "Offer", "refused"],
  ["accept", "type", undefined, "refused"],
  ["accept", "type", ["Offer", "coar-notify:IngestAction"], "taken"],
  ["accept", "origin", "https://sender.example", "refused"],
  ["accept", "origin.id", "urn:x:1", "refused"],
  ["accept", "origin.inbox", "https:///", "taken"],
  ["accept", "target.inbox", undefined, "taken"],
  ["accept", "target.type", null, "taken"],
  ["accept", "object", undefined, "refused"],
  ["accept", "actor.id", "", "taken"],
  ["accept", "actor.type", "Note", "taken"],
  ["accept", "context", [], "refused"],
  ["accept", "inReplyTo", "urn:example:other", "taken"],
  ["accept", "inReplyTo", "other", "refused"],
  ["undo-offer", "inReplyTo", undefined, "taken"],
  ["unprocessable-notification", "summary", undefined, "taken"],
  ["request-review", "object.id", "urn:x:1", "taken"],
  ["request-review", "object.type", "sorg:AboutPage", "taken"],
  ["request-review", "object.ietf:item", undefined, "taken"],
  ["request-review", "object.ietf:item.mediaType", "pdf", "taken"],
  ["announce-review", "context", undefined, "taken"],
  ["announce-review", "context.id", undefined, "refused"],
  ["announce-relationship", "context.id", "https://data.example/1", "taken"],
  ["announce-relationship", "object.as:object", "doi: 10.5555/1", "taken"],
  ["announce-relationship", "object.as:subject", "", "refused"],
])("%s with %s = %j has that one error, and is %s", (pattern, path, value, outcome) => {
  const document = notification(pattern, { [path]: value });
  expect(pathsOf(validate(document, { as: "notify" }).errors)).toEqual([path]);
  const { taken, errors = {}, warnings } = inboxVerdict(document);
  expect([taken, pathsOf(errors), pathsOf(warnings)]).toEqual(
    outcome === "taken" ? [true, [], [path]] : [false, [path], []],
  );
  expect(pathsOf(inboxVerdict(document, { strict: true }).errors)).toEqual([path]);
});

test.each([
  ["@context", [AS, "https://purl.org/coar/notify"]],
  ["id", "urn:example:1"],
  ["actor", undefined],
  ["actor.id", "mailto:desk@sender.example"],
  ["origin.inbox", undefined],
  ["origin.type", "Organization"],
  ["object.type", "Page"],
  ["object.ietf:cite-as", "10.5555/42"],
  ["object.ietf:cite-as", undefined],
  ["object.ietf:item.type", "Article"],
])("%s = %j breaks only a SHOULD", (path, value) => {
  const document = notification("request-review", { [path]: value });
  const { valid, warnings } = validate(document);
  expect([valid, pathsOf(warnings)]).toEqual([true, [path]]);
  expect(inboxVerdict(document, { strict: true })).toMatchObject({ taken: true, warnings });
});

test("the inbox's view leaves out what is malformed", () => {
  const document = notification("announce-relationship", {
    "actor.id": 7,
    "origin.inbox": "inbox",
    "context.ietf:cite-as": "javascript:void(0)",
  });
  expect(inboxVerdict(document).notification).toMatchObject({
    kind: "announce-relationship",
    actor: null,
    origin: { id: "https://sender.example", inbox: null },
    object: { id: "urn:example:triple", url: null },
    context: {
      url: "https://repository.example/42",
      citeAs: null,
      item: { mediaType: "application/pdf" },
    },
    triple: { subject: "https://data.example/1", object: "https://repository.example/42" },
    document,
  });
});

test("a custom pattern takes over only from the pattern that it extends", () => {
  const patterns = [definePattern({ name: "own", extends: "announce-service-result" })];
  const found = PATTERNS.map((name) => validate(notification(name), { patterns }).pattern);
  expect(found).toEqual(
    PATTERNS.map((name) => (name === "announce-service-result" ? "own" : name)),
  );
});

test("the inbox takes a new pattern once it is given it", () => {
  const ping = definePattern({
    name: "ping",
    type: ["View", "ex:Ping"],
    fields: { ttl: required() },
  });
  const document = notification("accept", { type: ["ex:Ping", "View"] });
  expect(inboxVerdict(document).taken).toBe(false);
  const verdict = inboxVerdict(document, { patterns: [ping] });
  expect(verdict).toMatchObject({ taken: true, pattern: "ping", notification: { kind: null } });
  expect(pathsOf(verdict.warnings)).toEqual(["ttl"]);
});

test.each([undefined, 7])(
  "a parent that is %s is reported once, however many rules need it",
  (value) => {
    const fields = { object: required(object({ name: required() })) };
    const patterns = [definePattern({ name: "own", extends: "accept", fields })];
    const { errors } = validate(notification("accept", { object: value }), { patterns });
    expect(pathsOf(errors)).toEqual(["object"]);
  },
);

test("refuses to define a pattern that would match anything, or that extends nothing known", () => {
  expect(() => definePattern({ name: "own" })).toThrow("needs an activity type");
  expect(() => definePattern({ name: "own", extends: "acept" })).toThrow('no pattern "acept"');
});
