// The built package as a project has it, and its CLI. For Node tests.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";

const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^FEDGE_/.test(name))),
  NO_COLOR: "1",
};

/** The machine's own Node if that is 20, the oldest that the CLI supports; else the running one. */
function oldestNode(): string {
  const folders = process.env.PATH.split(delimiter).filter((path) => !/node_modules/.test(path));
  try {
    const script = "process.version + ' ' + process.execPath";
    const options = { env: { PATH: folders.join(delimiter) }, encoding: "utf8" } as const;
    return /^v20\S+ (.+)/.exec(execFileSync("node", ["-p", script], options))[1];
  } catch {
    return process.execPath;
  }
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Builds Fedge into a scratch project: inside the checkout, where its dependencies are found. */
export function installPackage() {
  mkdirSync(".wrangler", { recursive: true });
  const project = mkdtempSync(resolve(".wrangler/project-"));
  const installed = join(project, "node_modules/fedge");
  writeFiles(project, { "package.json": '{ "type": "module" }' });
  execFileSync(process.execPath, ["scripts/build.ts", join(installed, "dist")]);
  for (const file of ["package.json", "wrangler.toml"]) cpSync(file, join(installed, file));
  const node = oldestNode();

  function start(args: string[], options = {}) {
    return spawn(node, [join(installed, "dist/cli/main.js"), ...args], {
      cwd: options.cwd ?? project,
      env: { ...env, ...options.env },
    });
  }

  return {
    project,
    installed,
    node,
    start,
    /** A new folder in the project, holding these files. */
    folder(files = {}): string {
      const folder = mkdtempSync(join(project, "folder-"));
      writeFiles(folder, files);
      return folder;
    },
    /** Runs the CLI to its end. Takes `cwd`, `env` and `input`. */
    async fedge(args: string[], options = {}) {
      const child = start(args, options);
      child.stdin.end(options.input);
      const [stdout, stderr, [status]] = await Promise.all([
        text(child.stdout),
        text(child.stderr),
        once(child, "close"),
      ]);
      return { status, stdout, stderr };
    },
    remove: () => rmSync(project, { recursive: true }),
  };
}

/** Asserts that a run failed with one line, which names the cause. */
export function expectFailure({ status, stderr }, cause: string, code = 1): void {
  expect(stderr).toMatch(/^fedge: .+\n$/);
  expect(stderr).toContain(cause);
  expect(status).toBe(code);
}
