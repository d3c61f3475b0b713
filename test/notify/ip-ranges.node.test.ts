import { BlockList } from "node:net";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { isInRanges, isIpRange } from "../../src/notify/ip-ranges.ts";

test.for([
  ["ipv4", 4, 8, (parts) => parts.join(".")],
  ["ipv6", 8, 16, (parts) => parts.map((part) => part.toString(16)).join(":")],
])("%s ranges agree with Node's own", async ([family, length, bits, write]) => {
  const parts = fc.array(fc.nat(2 ** bits - 1), { minLength: length, maxLength: length });
  await fc.assert(
    fc.property(
      parts,
      fc.nat(length * bits),
      fc.nat(length * bits - 1),
      (start, prefix, flipped) => {
        const at = Math.floor(flipped / bits);
        const address = write(start.with(at, start[at] ^ (1 << (flipped % bits))));
        const list = new BlockList();
        list.addSubnet(write(start), prefix, family);
        expect(isInRanges(address, [`${write(start)}/${prefix}`])).toBe(
          list.check(address, family),
        );
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("an address matches in any spelling, and only within its family", () => {
  expect(isInRanges("2001:DB8:0::1", ["2001:db8::1"])).toBe(true);
  expect(isInRanges("::ffff:192.0.2.1", ["192.0.2.1"])).toBe(true);
  expect(isInRanges("2001:db8::1", ["0.0.0.0/0"])).toBe(false);
  expect(isInRanges("192.0.2.1", ["::/0"])).toBe(false);
  expect(isInRanges("unknown", ["0.0.0.0/0", "::/0"])).toBe(false);
});

test("what is neither an address nor a range is told apart", () => {
  const bad = [
    "",
    "192.0.2",
    "192.0.2.256",
    "192.0.2.01",
    "192.0.2.1.",
    "192.0.2.0/33",
    "192.0.2.0/",
    "::/129",
    "1::2::3",
    "example.org",
  ];
  expect(bad.filter(isIpRange)).toEqual([]);
});
