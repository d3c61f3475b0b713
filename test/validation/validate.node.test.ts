import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { propertyRanges } from "../../src/validation/activitystreams/properties.ts";
import { defineType, flatten, inboxVerdict, validate } from "../../src/validation/index.ts";
import { notification, PATTERNS, pathsOf } from "./fixtures.ts";

const SEEDED = { seed: 6, numRuns: 500 };

const { tree: asLike } = fc.letrec((tie) => ({
  tree: fc.dictionary(
    fc.constantFrom(...propertyRanges().keys(), "__proto__", "toString"),
    tie("value"),
    { maxKeys: 4 },
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom("Link", "Question", "OrderedCollection", "constructor", "https://example.org/"),
    tie("tree"),
    fc.array(tie("value"), { maxLength: 3 }),
  ),
}));

const PATHS = [
  "@context",
  "id",
  "type",
  "actor",
  "actor.id",
  "origin",
  "origin.id",
  "target.inbox",
  "object",
  "object.id",
  "object.type",
  "object.ietf:item",
  "object.as:object",
  "context",
  "inReplyTo",
];
const damaged = fc
  .tuple(
    fc.constantFrom(...PATTERNS),
    fc.constantFrom(...PATHS),
    fc.option(fc.jsonValue({ maxDepth: 2 }), { nil: undefined }),
  )
  .map(([pattern, path, value]) => notification(pattern, { [path]: value }));

test("the context chooses the standard, unless the caller does", () => {
  const document = notification("accept", { target: undefined });
  expect(validate(document)).toMatchObject({ valid: false, pattern: "accept" });
  expect(validate(document, { as: "activitystreams" })).toMatchObject({
    valid: true,
    pattern: null,
  });
});

test("any JSON gets a report that agrees with itself, and is left unchanged", () => {
  const documents = fc.oneof(fc.jsonValue(), asLike, damaged);
  fc.assert(
    fc.property(documents, fc.constantFrom("notify", "activitystreams"), (document, as) => {
      const before = JSON.stringify(document);
      const report = validate(document, { as });
      expect(report.valid).toBe(flatten(report.errors).length === 0);
      expect(flatten(JSON.parse(JSON.stringify(report.errors)))).toEqual(flatten(report.errors));
      expect(JSON.stringify(document)).toBe(before);
    }),
    SEEDED,
  );
});

test("embedding an object moves its faults and loses none", () => {
  fc.assert(
    fc.property(asLike, ({ "@context": _, ...object }) => {
      const alone = pathsOf(validate(object).errors);
      expect(pathsOf(validate({ tag: [object] }).errors)).toEqual(
        alone.map((path) => `tag.0.${path}`),
      );
    }),
    SEEDED,
  );
});

test("the inbox takes all that is valid, and drops no finding", () => {
  fc.assert(
    fc.property(damaged, (document) => {
      const report = validate(document, { as: "notify" });
      const { taken, errors = {}, warnings } = inboxVerdict(document);
      expect(taken || !report.valid).toBe(true);
      expect(new Set([...pathsOf(errors), ...pathsOf(warnings)])).toEqual(
        new Set([...pathsOf(report.errors), ...pathsOf(report.warnings)]),
      );
    }),
    SEEDED,
  );
});

test("keys such as __proto__ are reported like any other", () => {
  const { errors } = validate(JSON.parse('{"nameMap": {"__proto__": "a", "constructor": "b"}}'));
  expect(pathsOf(errors)).toEqual(["nameMap.__proto__", "nameMap.constructor"]);
  expect({}.errors).toBeUndefined();
});

test("a flood of faults is cut off, and says so", () => {
  const findings = flatten(validate({ to: Array(400_000).fill(1) }).errors);
  expect(findings).toHaveLength(1001);
  expect(findings.at(-1)).toMatchObject({
    path: "$",
    message: expect.stringContaining("first 1000"),
  });
});

test("a flood of warnings hides no error", () => {
  const items = [
    ...Array(100_000)
      .fill(0)
      .map(() => ({ cc: [] })),
    1,
  ];
  expect(pathsOf(validate({ items }).errors)).toEqual(["items.100000"]);
});

test("a flood of faults in a caller's Zod schema is an error, not a crash", () => {
  const types = [
    defineType({ name: "Note", fields: { data: z.object({ rows: z.array(z.string()) }) } }),
  ];
  const { errors } = validate({ type: "Note", data: { rows: Array(200_000).fill(1) } }, { types });
  expect(Object.keys(errors)).toContain("data");
});

test("a huge value in any property gets a short message", () => {
  for (const value of [`P${"1".repeat(2 ** 20)} `, `a:${"a-".repeat(2 ** 19)} `]) {
    const document = Object.fromEntries([...propertyRanges().keys()].map((key) => [key, value]));
    const lengths = flatten(validate(document).errors).map(({ message }) => message.length);
    expect(lengths.length).toBeGreaterThan(50);
    expect(Math.max(...lengths)).toBeLessThan(250);
  }
});

test("checks 64 levels down, and refuses more or a cycle", () => {
  const nested = (levels) => (levels === 1 ? { id: 1 } : { object: nested(levels - 1) });
  const cycle = notification("accept");
  cycle.object.object = cycle;
  expect(pathsOf(validate(nested(64)).errors)).toEqual([`${"object.".repeat(63)}id`]);
  for (const document of [nested(65), cycle]) {
    expect(validate(document).errors.$.errors).toEqual(["Expected at most 64 levels of nesting"]);
    expect(inboxVerdict(document).taken).toBe(false);
  }
});
