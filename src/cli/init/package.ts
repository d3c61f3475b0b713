// Fedge's own package, from which a new project takes its configuration and its versions.

import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { readJson, unlessMissing } from "../files.ts";

export interface Manifest {
  version?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  allowScripts?: Record<string, boolean>;
}

export function packageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve("fedge/package.json"));
}

export async function ownManifest(): Promise<Manifest> {
  return (await readJson(join(packageFolder(), "package.json"))) as Manifest;
}

/** How to depend on the Fedge that is running: a checkout, or whatever npx was given. */
export async function ownSpecifier(): Promise<string> {
  const folder = packageFolder();
  if (basename(dirname(folder)) !== "node_modules") return `file:${folder}`;
  const installer = resolve(folder, "../..");
  const manifest = await unlessMissing(readJson(join(installer, "package.json")));
  const specifier = (manifest as Manifest | null)?.dependencies?.fedge;
  if (specifier === undefined) return `^${(await ownManifest()).version}`;
  return specifier.replace(/^file:(.*)/, (_, path) => `file:${resolve(installer, path)}`);
}
