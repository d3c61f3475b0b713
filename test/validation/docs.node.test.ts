import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { samplesIn } from "../support/samples.ts";

const ENTRY = resolve("src/validation/index.ts");
const examples = samplesIn("docs/validation.md").map((sample) => ({
  ...sample,
  file: `example-${sample.line}`,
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
