import * as fc from "fast-check";

const oddity = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(
    "",
    "\0",
    "\ud800",
    "https://",
    "http://[",
    "https://a b/",
    "javascript:alert(1)",
    "__proto__",
    "as:Public",
    1e308,
    -1,
    "9999-99-99",
    "+275760-09-13T00:00:00Z",
    "0001-01-01T00:00:00Z",
  ),
  fc.constant("x".repeat(300_000)),
  fc.constant(`https://peer.example/${"x".repeat(5000)}`),
  fc.constant(Array(5000).fill("https://peer.example/x")),
  fc.constant(undefined),
);

function pathsIn(value, path = []): string[][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => [
    [...path, key],
    ...pathsIn(member, [...path, key]),
  ]);
}

/** Replaces a few members, at any depth, with values that do not belong there. */
export function damaged(document, damage: [number, unknown][]) {
  const copy = structuredClone(document);
  for (const [choice, value] of damage) {
    const paths = pathsIn(copy).filter((path) => path.length < 5 && !path.includes("@context"));
    const path = paths[choice % paths.length];
    path.slice(0, -1).reduce((holder, key) => holder[key], copy)[path.at(-1)] =
      structuredClone(value);
  }
  return copy;
}

export const damage = fc.array(fc.tuple(fc.nat(), oddity), { minLength: 1, maxLength: 3 });

const SPLINTERS = [
  ..."\"',;\t\r\n\0<>&#@*/\\[{é",
  "<![CDATA[",
  "<!--",
  "</item>",
  "&#xd800;",
  "&#0;",
];

const splinter = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc
    .tuple(fc.constantFrom(...SPLINTERS), fc.constantFrom(1, 1, 1, 20_000))
    .map(([text, times]) => new TextEncoder().encode(text.repeat(times))),
);

/** The bytes of `text`, with a few stretches replaced by what does not belong there. */
export function garbled(text: string): fc.Arbitrary<Uint8Array> {
  const cuts = fc.array(fc.tuple(fc.nat(text.length), fc.nat(8), splinter), {
    minLength: 1,
    maxLength: 3,
  });
  return cuts.map((all) =>
    all.reduce(
      (bytes, [at, length, inserted]) =>
        Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + length)]),
      Buffer.from(text),
    ),
  );
}
