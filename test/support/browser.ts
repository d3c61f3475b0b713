import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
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

/** A tab without JavaScript, until the test ends. The test fails if a page breaks its own policy. */
export async function openTab(browser: Browser, options: BrowserContextOptions): Promise<Page> {
  const page = await browser.newPage({ javaScriptEnabled: false, ...options });
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(complaints.filter((text) => /Content.Security.Policy/i.test(text))).toEqual([]);
  });
  return page;
}

/** Leaves a picture of the page in the folder that `FEDGE_SCREENSHOTS` names, if it is set. */
export async function keepPicture(page: Page, name: string): Promise<void> {
  const folder = process.env.FEDGE_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}
