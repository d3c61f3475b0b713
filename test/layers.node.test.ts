import { globSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";

// Imports point down this list. Biome's `noImportCycles` rules out circles within a layer.
const LAYERS = ["entry", "doors", "features", "protocol", "platform"];
const FOLDERS = {
  doors: ["federation", "mastodon", "admin", "web", "cli"],
  protocol: ["activitypub", "delivery", "validation", "text"],
  platform: ["platform"],
};

function layerOf(file) {
  const [folder, ...rest] = relative("src", file).split(sep);
  if (rest.length === 0) return "entry";
  return Object.keys(FOLDERS).find((layer) => FOLDERS[layer].includes(folder)) ?? "features";
}

const imports = globSync("src/**/*.{ts,tsx}").flatMap((file) =>
  [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.tsx?)"/g)].map(
    ([, path]) => ({
      file,
      target: join(dirname(file), path),
    }),
  ),
);

test("no import points up the layers", () => {
  const depth = (file) => LAYERS.indexOf(layerOf(file));
  expect(new Set(imports.map(({ file }) => layerOf(file)))).toEqual(new Set(LAYERS));
  expect(imports.filter(({ file, target }) => depth(target) < depth(file))).toEqual([]);
});

test("no door writes SQL", () => {
  const sql = join("src", "platform", "db", "sql.ts");
  expect(imports.some(({ target }) => target === sql)).toBe(true);
  expect(imports.filter(({ file, target }) => layerOf(file) === "doors" && target === sql)).toEqual(
    [],
  );
});

test("only the guarded function calls fetch", () => {
  const callers = globSync("src/**/*.{ts,tsx}").filter(
    (file) =>
      !file.includes(`${sep}cli${sep}`) &&
      /(await|return|=>|=) fetch\(/.test(readFileSync(file, "utf8")),
  );
  expect(callers).toEqual([join("src", "platform", "net", "fetch.ts")]);
});
