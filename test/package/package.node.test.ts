import { spawnSync } from "node:child_process";
import { cpSync, existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../../package.json";
import { VERSION } from "../../src/platform/version.ts";
import { installPackage, writeFiles } from "../support/package.ts";
import { samplesIn } from "../support/samples.ts";

const SKILL = "skills/fedge/SKILL.md";

let kit: ReturnType<typeof installPackage>;
beforeAll(() => {
  kit = installPackage();
});
afterAll(() => kit.remove());

function run(program: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: kit.project });
  return { status, output: `${stdout}${stderr}` };
}

const typeCheck = (folder) =>
  run(process.execPath, resolve("node_modules/typescript/bin/tsc"), "-p", folder);

/** Each sample as a module, padded so that an error gives its line in the page. */
function samplesOf(pages: string[]) {
  const modules = pages.flatMap((page) =>
    samplesIn(page).map(({ line, code }) => [
      `src/${page}.${line}.ts`,
      `${"\n".repeat(line - 1)}${code}\nexport {};\n`,
    ]),
  );
  expect(modules.length).toBeGreaterThan(5);
  return Object.fromEntries(modules);
}

async function newProject(files) {
  const cwd = kit.folder(files);
  expect((await kit.fedge(["init"], { cwd })).status).toBe(0);
  return cwd;
}

test("the samples of the docs and the skill, and the examples, type-check in a new project", async () => {
  const project = await newProject(samplesOf(globSync(["README.md", "docs/**/*.md", SKILL])));
  cpSync("examples", join(project, "src/examples"), { recursive: true });
  expect(typeCheck(project)).toEqual({ status: 0, output: "" });
});

test("the types catch mistakes, and keep the inside private", async () => {
  const mistakes = `import { createWorker } from "fedge";
    import { validate } from "fedge/validation";
    import "fedge/dist/worker.js";
    createWorker({ hooks: { onFollow: (bot) => bot.publish("Hi", { visibility: "loud" }) } });
    validate({}).valid.length;`;
  const { output } = typeCheck(await newProject({ "src/index.ts": mistakes }));
  expect(output.match(/(?<=index\.ts\()\d+/g)).toEqual(["3", "4", "5"]);
});

test("the validators' types need neither the Workers types nor a bundler's resolution", () => {
  const folder = kit.folder(samplesOf(["docs/validation.md"]));
  const compilerOptions = { module: "nodenext", types: ["node"], strict: true, noEmit: true };
  writeFiles(folder, { "tsconfig.json": JSON.stringify({ compilerOptions }) });
  expect(typeCheck(folder)).toEqual({ status: 0, output: "" });
});

test("the validators run in plain Node", () => {
  const script = `import { flatten, validate } from "fedge/validation";
    console.log(flatten(validate({ type: "Note", published: "soon" }).errors).at(-1).path);`;
  const result = run(kit.node, "--input-type=module", "-e", script);
  expect(result).toEqual({ status: 0, output: "published\n" });
});

const IMPORTED =
  /(?<=(?:^import |^import .* from |^\} from |\bimport\()")(?!node:)(@[\w-]+\/)?\w[\w-]*/gm;

function packagesImportedBy(pattern: string): string[] {
  const names = globSync(pattern, { cwd: kit.installed }).flatMap(
    (file) => readFileSync(join(kit.installed, file), "utf8").match(IMPORTED) ?? [],
  );
  return [...new Set(names)].sort();
}

test("the build imports exactly the packages that it depends on", () => {
  expect(packagesImportedBy("dist/**/*.js")).toEqual(Object.keys(manifest.dependencies).sort());
});

test("the CLI loads nothing of the Worker's, and Zod only to validate", () => {
  const atStart = ["@optique/core", "@optique/run", "dotenv"];
  expect(packagesImportedBy("dist/cli/{main,chunk-*}.js")).toEqual(atStart);
  expect(packagesImportedBy("dist/cli/*.js")).toEqual([...atStart, "zod"]);
});

test("the server, the CLI and the manifest give one version", async () => {
  expect(VERSION).toBe(manifest.version);
  expect((await kit.fedge(["--version"])).stdout).toBe(`${VERSION}\n`);
});

test("the lock file names no registry", () => {
  expect(readFileSync("package-lock.json", "utf8")).not.toContain('"resolved"');
});

test("the skill is named in the manifest, is short, and links to pages that exist", () => {
  const skill = readFileSync(SKILL, "utf8");
  const [{ name, path }] = manifest.agents.skills;
  expect(resolve(path, "SKILL.md")).toBe(resolve(SKILL));
  expect(skill).toContain(`\nname: ${name}\n`);
  expect(skill.split("\n").length).toBeLessThan(300);
  const links = skill.match(/(?<=\]\()[^)#]+/g);
  expect(links.filter((link) => !existsSync(join(dirname(SKILL), link)))).toEqual([]);
});
