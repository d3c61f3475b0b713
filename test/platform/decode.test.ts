import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../src/platform/decode.ts";

const utf8 = (text) => Buffer.from(text);
const utf16le = (text) => Buffer.from(text, "utf16le");
const utf16be = (text) => utf16le(text).swap16();
const encoders = [utf8, utf16le, utf16be];

test("reads any text after a byte-order mark", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), fc.constantFrom(...encoders), (text, encode) => {
      expect(decodeText(encode(`\uFEFF${text}`))).toBe(text);
    }),
    { seed: 1 },
  );
});

test.each(["", "1", "{}", "é,ü\n", `{"a":"${"一".repeat(900)}"}`, "名前,場所\r\n山,東\r\n"])(
  "recognises the encoding without a mark (%#)",
  (text) => {
    for (const encode of encoders) expect(decodeText(encode(text))).toBe(text);
  },
);

test("does not take a stray NUL for UTF-16", () => {
  expect(decodeText(utf8("a\0bcdef"))).toBe("a\0bcdef");
});

test("uses the fallback only for bytes that are not UTF-8", () => {
  const options = { fallback: "windows-1252" };
  expect(decodeText(Uint8Array.of(0x93, 0xe9, 0x80, 0x94), options)).toBe("“é€”");
  expect(decodeText(utf8("“é€”"), options)).toBe("“é€”");
  expect(() => decodeText(Uint8Array.of(0xef, 0xbb, 0xbf, 0xe9), options)).toThrow("offset 3");
});

test.each([
  [[0x61, 0xe9, 0x62], "UTF-8 at byte offset 1"],
  [[0xef, 0xbf, 0xbd, 0xef, 0xbf, 0x61], "UTF-8 at byte offset 3"],
  [[0x61, 0x62, 0xef, 0xbf], "UTF-8 at byte offset 2"],
  [[0xff, 0xfe, 0x61, 0, 0x62], "UTF-16 at byte offset 4"],
  [[0xfe, 0xff, 0xd8, 0, 0, 0x61], "UTF-16 at byte offset 2"],
  [[0xff, 0xfe, 0, 0, 0x61, 0, 0, 0], "UTF-32"],
])("refuses %j, saying %s", (bytes, message) => {
  expect(() => decodeText(Uint8Array.from(bytes))).toThrow(
    expect.objectContaining({ status: 400, message: expect.stringContaining(message) }),
  );
});

test("names a fallback that it does not know", () => {
  expect(() => decodeText(Uint8Array.of(0xe9), { fallback: "runes" })).toThrow('"runes"');
});
