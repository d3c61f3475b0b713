import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  buildReply,
  flatten,
  inboxVerdict,
  parseJson,
  validate,
} from "../../src/validation/index.ts";
import { pathsOf } from "./fixtures.ts";

const corpus = process.env.FEDGE_CORPUS;
if (!corpus) console.info("FEDGE_CORPUS is not set: the public documents are not validated.");

const read = (...path) => parseJson(readFileSync(join(corpus, ...path)));

function reasons(folder, file) {
  try {
    const { errors } = validate(read("as2", folder, file));
    return flatten(errors).map(({ path, message }) => `${path}: ${message}`);
  } catch (error) {
    return [error.message];
  }
}

const REASONS = {
  invalid: {
    "array-at-top": /^\$: .*object, but found a list/,
    "bad-character-set": /not valid UTF-8 at byte offset \d+/,
    "collection-with-non-page-first": /^first: .*CollectionPage.*"Create"/,
    "content-map-with-invalid-language-tag": /^contentMap.de-419-DE: .*language tag/,
    "name-as-namemap": /^nameMap: .*language map/,
    "namemap-as-name": /^name: .*belongs in nameMap/,
    "number-as-actor": /^actor: .*found 90/,
    "number-as-content": /^content: .*found 42/,
    "number-as-context": /^@context: .*found 3/,
    "number-as-id": /^id: .*found 4/,
    "number-as-name": /^name: .*found 1/,
    "number-as-object": /^object: .*found 23/,
    "number-as-type": /^type: .*found 16/,
    "number-at-top": /^\$: .*found 42/,
    "ordered-collection-with-items": /^items: Expected orderedItems/,
    "ordered-collection-with-non-page-first": /^first: .*CollectionPage.*"Offer"/,
    "other-context": /^@context: .*include.*activitystreams/,
    "relative-uri-for-url": /^url: .*absolute URI/,
    "string-at-top": /^\$: .*found "/,
    "unordered-collection-with-ordered-items": /^orderedItems: Expected items/,
  },
  disputed: {
    simple0011: /^name: /,
    simple0012: /^name: /,
    "vocabulary-ex181-jsonldb": /^object.startTime: /,
    "vocabulary-ex183-jsonld": /^l(at|ong)itude: /,
    "vocabulary-ex196-jsonld": /not JSON.*U\+000A/,
  },
};

describe.skipIf(!corpus)("the public corpus", () => {
  test("every valid Activity Streams document passes", () => {
    const files = readdirSync(join(corpus, "as2/valid"));
    expect(files.length).toBeGreaterThan(200);
    for (const file of files) expect.soft(reasons("valid", file), file).toEqual([]);
  });

  test.each(Object.keys(REASONS))("each %s document fails for its own reason alone", (folder) => {
    const files = readdirSync(join(corpus, "as2", folder));
    expect(files.sort()).toEqual(
      Object.keys(REASONS[folder])
        .map((name) => `${name}.json`)
        .sort(),
    );
    for (const file of files) {
      const found = reasons(folder, file);
      expect.soft(found, file).not.toEqual([]);
      for (const reason of found) expect.soft(reason).toMatch(REASONS[folder][file.slice(0, -5)]);
    }
  });

  test("every notification gets the manifest's pattern, verdicts and place of error", () => {
    const manifest = read("notify/manifest.json");
    expect(manifest.length).toBeGreaterThan(100);
    for (const { file, pattern, strict, inbox, error_at } of manifest) {
      const document = read("notify", file);
      const report = validate(document, { as: "notify" });
      const verdict = inboxVerdict(document);
      expect
        .soft([report.pattern, report.valid, verdict.taken], file)
        .toEqual([pattern, strict, inbox]);
      expect.soft(inboxVerdict(document, { strict: true }).taken, file).toBe(strict);
      if (!error_at) continue;
      expect.soft(pathsOf(report.errors), file).toEqual([error_at]);
      expect.soft(pathsOf(verdict.errors ?? verdict.warnings), file).toContain(error_at);
    }
  });

  test("every request that the inbox takes, and that names an inbox, gets a valid reply", () => {
    const requests = read("notify/manifest.json")
      .filter(({ pattern, inbox }) => inbox && pattern?.startsWith("request-"))
      .map(({ file }) => inboxVerdict(read("notify", file)).notification)
      .filter(({ origin }) => origin.inbox);
    expect(requests.length).toBeGreaterThan(10);
    for (const { document } of requests)
      expect(validate(buildReply(document, "accept")).valid).toBe(true);
  });
});
