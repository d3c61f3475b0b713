import { expect, test } from "vitest";
import {
  defineType,
  linkOrObject,
  onlyTypes,
  required,
  should,
  validate,
} from "../../../src/validation/index.ts";
import { AS, pathsOf } from "../fixtures.ts";

const URL = "https://example.org/1";
const faults = (document, options) =>
  pathsOf(validate({ "@context": AS, ...document }, options).errors);

test.each([
  [
    "id",
    [URL, "urn:x:1", "https://例え.example/é", "_:b0"],
    ["/1", "", "Public", "a b:c", [URL], 1],
  ],
  ["to", ["Public", "as:Public", [URL, { type: "Group" }]], ["everyone", true]],
  ["actor", [URL, { type: "Link", href: URL }, [URL, {}]], ["Public", 1]],
  ["url", [URL, { href: URL }], ["a.png", { type: "Note" }]],
  ["icon", [{ type: "Image" }, { type: "ex:Sprite" }], [{ type: "Video" }]],
  ["next", [URL, { type: "OrderedCollectionPage" }], [{ type: "Collection" }, [URL]]],
  [
    "published",
    ["2024-02-29T10:00Z", "2016-12-31T23:59:60Z", "2025-01-01T00:00:00.123456+05:30"],
    [
      "2025-02-29T10:00Z",
      "2025-01-01",
      "2025-01-01T10:00:00",
      "2025-01-01t10:00z",
      "2025-01-01T24:00Z",
      0,
    ],
  ],
  ["duration", ["PT5S", "P1Y2M3DT4H5M6.5S", "-P1D"], ["P", "PT", "P1DT", "P1W", "5", 5]],
  ["mediaType", ["text/html", `application/ld+json; profile="${AS}"`], ["html", "text/", "a/b c"]],
  [
    "hreflang",
    ["und", "zh-Hant-TW", "de-CH-1996", "en-u-ca-gregory", "x-own", "i-klingon"],
    ["en_US", "e", "de-419-DE", ""],
  ],
  ["rel", ["me", ["canonical", "preview"]], ["a b", "a,b"]],
  ["name", ["", "Text"], [{ en: "Text" }, 1]],
  ["nameMap", [{ en: "Text" }], ["Text", ["Text"]]],
  ["latitude", [-90, 90], [90.1, "1"]],
  ["longitude", [-180, 180], [-180.1]],
  ["accuracy", [0, 100], [101]],
  ["radius", [0, 1.5], [-1]],
  ["units", ["km", URL], ["furlongs"]],
  ["totalItems", [0], [-1, 1.5]],
  ["closed", [true, "2025-01-01T00:00:00Z", URL, {}], ["soon", 1]],
  ["@context", [[AS, { a: "b:c" }], { "@vocab": `${AS}#` }], ["https://schema.org", 3]],
])("%s keeps to its range", (property, good, bad) => {
  for (const value of [...good, null])
    expect(faults({ [property]: value }), String(value)).toEqual([]);
  for (const value of bad) expect(faults({ [property]: value }), String(value)).toEqual([property]);
});

test.each([
  [{ type: "Question", oneOf: [{}], anyOf: [{}] }, ["anyOf"]],
  [{ type: "Question", oneOf: [{}], anyOf: [] }, []],
  [{ startTime: "2025-01-01T10:00Z", endTime: "2025-01-01T10:30+01:00" }, ["endTime"]],
  [{ startTime: "2025-01-01T10:00Z", endTime: "2025-01-01T09:00-01:00" }, []],
  [{ startTime: "2016-12-31T23:59:60Z", endTime: "2016-12-31T23:59:58Z" }, ["endTime"]],
  [{ startTime: "later", endTime: "2025-01-01T10:00Z" }, ["startTime"]],
  [{ type: "as:Arrive", object: URL }, ["object"]],
  [{ type: "Mention" }, ["href"]],
  [{ type: ["Link", "Note"], href: URL }, ["type"]],
  [{ type: "OrderedCollectionPage", items: [URL] }, ["items"]],
  [{ type: "CollectionPage", orderedItems: [URL] }, ["orderedItems"]],
  [{ type: "ex:Thing", "ex:size": { id: 3 } }, []],
])("across the fields of %j it finds %j", (document, paths) => {
  expect(faults(document)).toEqual(paths);
});

test("reports every fault at its own place", () => {
  const object = { tag: [URL, { name: 1 }, null], contentMap: { en: 2 } };
  expect(faults({ id: 1, object })).toEqual([
    "id",
    "object.tag.1.name",
    "object.tag.2",
    "object.contentMap.en",
  ]);
});

test("only warns of a missing context or an empty list", () => {
  const { valid, warnings } = validate({ type: "Note", cc: [] });
  expect([valid, pathsOf(warnings)]).toEqual([true, ["cc", "@context"]]);
});

test("a custom type inherits, applies when embedded, and stays out of other runs", () => {
  const types = [defineType({ name: "Quiz", extends: "Question", fields: { to: required() } })];
  const document = { object: { type: "Quiz", oneOf: {}, anyOf: {}, to: [] } };
  expect(faults(document, { types }).sort()).toEqual(["object.anyOf", "object.to"]);
  expect(faults(document)).toEqual([]);
});

test("onlyTypes takes subtypes and links, but no unknown or missing type", () => {
  const types = [defineType({ name: "Add", fields: { object: onlyTypes("Document") } })];
  const object = [{ type: "Image" }, URL, { type: "Link", href: URL }, { type: "ex:Other" }, {}];
  expect(faults({ type: "Add", object }, { types })).toEqual(["object.3", "object.4"]);
});

test.each([linkOrObject, should(linkOrObject)])(
  "overlapping checks do not multiply with depth (%#)",
  (object) => {
    let visits = 0;
    const types = [defineType({ name: "Undo", fields: { object }, rules: [() => visits++] })];
    let document = { type: "Undo" };
    for (let depth = 1; depth < 20; depth++) document = { type: "Undo", object: document };
    expect(validate(document, { types }).valid).toBe(true);
    expect(visits).toBeLessThanOrEqual(20 * 20);
  },
);

test("names a parent type that is not defined", () => {
  const types = [defineType({ name: "Quiz", extends: "Qestion" })];
  expect(() => validate({}, { types })).toThrow("Quiz extends Qestion");
});
