import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import type { Requirement } from "./optional.ts";

const PROGRAM_NAMES = ["chromium", "chromium-browser", "google-chrome"];

// Left alone, Chromium calls its maker's servers at every start.
const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function findChromium(): string | null {
  const { CHROMIUM_PATH, PATH = "" } = process.env;
  const folders = PATH.split(delimiter);
  const candidates = CHROMIUM_PATH
    ? [CHROMIUM_PATH]
    : PROGRAM_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return candidates.find(isExecutable) ?? null;
}

export const chromiumPath: string | null = findChromium();

/** For `describeWith`. */
export const CHROMIUM: Requirement = {
  name: "Chromium (on PATH or in CHROMIUM_PATH)",
  present: chromiumPath !== null,
};

/** Starts a headless Chromium with an empty profile. The caller closes it. */
export async function launchBrowser(): Promise<Browser> {
  if (chromiumPath === null) throw new Error(`${CHROMIUM.name} was not found`);
  return await chromium.launch({ executablePath: chromiumPath, args: OFFLINE_FLAGS });
}
