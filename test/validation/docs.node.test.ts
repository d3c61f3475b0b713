import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";

const ENTRY = resolve("src/validation/index.ts");
const manual = readFileSync("docs/validation.md", "utf8");
const examples = [...manual.matchAll(/^```ts\r?\n(.*?)^```/gms)].map((match, index) => ({
  file: `example-${index}`,
  heading: manual
    .slice(0, match.index)
    .match(/(?<=^#+ ).+/gm)
    .at(-1),
  code: match[1],
}));

let folder: string;

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  return { status, output: stdout + stderr };
}

beforeAll(async () => {
  // Inside the project, so that the examples find its dependencies.
  mkdirSync("node_modules/.cache", { recursive: true });
  folder = mkdtempSync(resolve("node_modules/.cache/validation-docs-"));
  for (const { file, code } of examples) writeFileSync(join(folder, `${file}.ts`), code);
  await build({
    entryPoints: examples.map(({ file }) => join(folder, `${file}.ts`)),
    alias: { "fedge/validation": ENTRY },
    bundle: true,
    format: "esm",
    platform: "node",
    outdir: folder,
    outExtension: { ".js": ".mjs" },
  });
});

afterAll(() => rmSync(folder, { recursive: true }));

test.each(examples)(
  "the example under $heading runs, and its assertions hold",
  ({ file, code }) => {
    expect(code).toContain("assert.");
    expect(run(join(folder, `${file}.mjs`))).toEqual({ status: 0, output: "" });
  },
);

test("the examples are type-correct without the Workers types", () => {
  const config = {
    extends: resolve("tsconfig.json"),
    compilerOptions: { types: ["node"], paths: { "fedge/validation": [ENTRY] } },
    include: [],
    files: examples.map(({ file }) => `${file}.ts`),
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  expect(run("node_modules/typescript/bin/tsc", "-p", folder)).toEqual({ status: 0, output: "" });
});

test("the module imports only Zod and three platform files", async () => {
  const options = { bundle: true, write: false, metafile: true, external: ["zod"] };
  const { metafile } = await build({ entryPoints: [ENTRY], ...options });
  const outside = Object.keys(metafile.inputs).filter(
    (path) => !path.startsWith("src/validation/"),
  );
  expect(outside.sort()).toEqual(
    ["decode", "errors", "json"].map((name) => `src/platform/${name}.ts`),
  );
});
