import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson } from "../../src/platform/json.ts";

function refusalOf(text) {
  try {
    parseJson(text);
  } catch (error) {
    return error;
  }
}

test("a byte-order mark or UTF-16 makes no difference", () => {
  const text = '\uFEFF{"name":"é"}';
  for (const input of [text, Buffer.from(text), Buffer.from(text.slice(1), "utf16le")]) {
    expect(parseJson(input)).toEqual({ name: "é" });
  }
});

test.each([
  ["", 1, 1, 0, "expected a value but found the end of the text"],
  ["<html>", 1, 1, 0, 'expected a value but found "<"'],
  ['{\r\n "a": 1,\r\n}', 3, 1, 13, "expected a property name"],
  ["[1,\n  nope]", 2, 3, 6, "expected a value"],
  ['{"a" 1}', 1, 6, 5, 'expected ":"'],
  ['["a\nb"]', 1, 4, 3, "found U+000A"],
  ['"\\x"', 1, 3, 2, "expected an escape"],
  ["[01]", 1, 3, 2, 'expected "," or "]"'],
  ["1.e3", 1, 3, 2, "expected a digit"],
  ["{} {}", 1, 4, 3, "expected the end of the text"],
])("places the fault in %j", (text, line, column, position, words) => {
  const refusal = refusalOf(text);
  expect(refusal).toMatchObject({ status: 400, details: { line, column, position } });
  expect(refusal.message).toContain(`line ${line}, column ${column} (position ${position})`);
  expect(refusal.message).toContain(words);
});

test("every damaged text that JSON.parse refuses gets a position, at the damage or near it", () => {
  const damage = fc.constantFrom("", ...'{}[]",:\\-+.eE0 \nxu\0');
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), fc.nat(), damage, (json, seed, character) => {
      const at = seed % json.length;
      const text = json.slice(0, at) + character + json.slice(at + 1);
      let value: unknown;
      try {
        value = JSON.parse(text);
      } catch {
        // A broken literal or escape is reported at its start.
        expect(refusalOf(text).details.position).toBeGreaterThanOrEqual(at - 4);
        return;
      }
      expect(parseJson(text)).toEqual(value);
    }),
    { seed: 2, numRuns: 2000 },
  );
});

test("takes 64 levels and refuses more, closed or not", () => {
  const nested = (levels) => "[".repeat(levels) + "]".repeat(levels);
  expect(JSON.stringify(parseJson(nested(64)))).toBe(nested(64));
  for (const text of [nested(65), nested(400_000), '{"a":'.repeat(100_000)]) {
    expect(refusalOf(text)).toMatchObject({ status: 400, message: expect.stringContaining("64") });
  }
});

test("counts brackets only outside strings, whatever is escaped", () => {
  const deep = "[".repeat(65) + "]".repeat(65);
  expect(parseJson(JSON.stringify([`"${deep}`]))).toEqual([`"${deep}`]);
  for (const string of ["\\", '"]]', '\\"]]\\\\']) {
    expect(refusalOf(`[${JSON.stringify(string)},${deep.slice(1)}`).message).toContain(
      "limit of 64",
    );
  }
  expect(refusalOf(`<p>${deep}`).details.position).toBe(0);
});
