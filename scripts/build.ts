// Builds the package into `dist`, or into the folder that is given.

import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type BuildOptions, build } from "esbuild";

const ROOT = resolve(import.meta.dirname, "..");
const dist = resolve(process.argv[2] ?? join(ROOT, "dist"));

// In a checkout, npm runs `prepare` again for every `npx fedge`.
if (process.env.npm_lifecycle_event === "prepare" && process.env.npm_command === "exec") {
  if (existsSync(join(dist, "cli/main.js"))) process.exit();
}

const common: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  format: "esm",
  target: "node20",
  // Dependencies stay npm's business, so that users get their fixes without a new Fedge.
  packages: "external",
  splitting: true,
  logLevel: "warning",
};

for (const part of ["chunks", "cli", "types"]) {
  rmSync(join(dist, part), { recursive: true, force: true });
}

await Promise.all([
  // One build, so that a pattern or a `Refusal` from `fedge/validation` is the Worker's own kind.
  build({
    ...common,
    entryPoints: { worker: "src/worker.ts", validation: "src/validation/index.ts" },
    platform: "neutral",
    loader: { ".sql": "text" },
    chunkNames: "chunks/[hash]",
    outdir: dist,
  }),
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    platform: "node",
    outdir: join(dist, "cli"),
  }),
]);

execFileSync(
  process.execPath,
  ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", "--outDir", join(dist, "types")],
  { cwd: ROOT, stdio: "inherit" },
);
