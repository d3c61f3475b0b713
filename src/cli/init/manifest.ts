import { isJsonObject } from "../../platform/json.ts";
import { lineEndingOf, readJson, readText, unlessMissing } from "../files.ts";
import { type Manifest, ownSpecifier } from "./package.ts";
import { manifestNeeds } from "./templates.ts";

export const MANIFEST = "package.json";

const SECTIONS = ["scripts", "dependencies", "devDependencies", "allowScripts"] as const;

export interface Completed {
  /** Null if nothing is missing. */
  text: string | null;
  /** The project's own scripts that stand where ours would. */
  otherScripts: Record<string, string>;
}

async function readManifest(): Promise<Manifest> {
  const manifest = (await unlessMissing(readJson(MANIFEST))) ?? { private: true, type: "module" };
  if (!isJsonObject(manifest)) throw new Error(`${MANIFEST} must hold a JSON object`);
  const odd = SECTIONS.find((section) => !isJsonObject(manifest[section] ?? {}));
  if (odd) throw new Error(`"${odd}" in ${MANIFEST} must be an object`);
  return manifest;
}

/** The project's package.json with what it lacks added, in its own layout. No value changes. */
export async function completeManifest(): Promise<Completed> {
  const manifest = await readManifest();
  const needs = { ...(await manifestNeeds()), dependencies: { fedge: await ownSpecifier() } };
  const packages = { ...manifest.dependencies, ...manifest.devDependencies };

  let isChanged = false;
  for (const section of SECTIONS) {
    const present = /dependencies/i.test(section) ? packages : (manifest[section] ?? {});
    const missing = Object.entries(needs[section] ?? {}).filter(([name]) => !(name in present));
    if (missing.length === 0) continue;
    Object.assign(manifest, {
      [section]: { ...manifest[section], ...Object.fromEntries(missing) },
    });
    isChanged = true;
  }

  const before = (await unlessMissing(readText(MANIFEST))) ?? "";
  const indent = /^[ \t]+(?=")/m.exec(before)?.[0] ?? 2;
  const text = `${JSON.stringify(manifest, null, indent)}\n`.replaceAll("\n", lineEndingOf(before));
  const otherScripts = Object.entries(needs.scripts ?? {}).filter(
    ([name, script]) => manifest.scripts?.[name] !== script,
  );
  return { text: isChanged ? text : null, otherScripts: Object.fromEntries(otherScripts) };
}
