import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { object } from "@optique/core/constructs";
import { withDefault } from "@optique/core/modifiers";
import { option } from "@optique/core/primitives";
import { string } from "@optique/core/valueparser";
import { defineCommand, help } from "../command.ts";
import { CONFIG_FILES } from "../dev/wrangler.ts";
import { readText, reasonOf, unlessMissing, withLines } from "../files.ts";
import { completeManifest, MANIFEST } from "./manifest.ts";
import { ENTRY, IGNORED, TSCONFIG, wranglerConfig } from "./templates.ts";

/** Leaves room for `-dead-letters` in a queue's 63 characters. */
const NAME = /^[a-z0-9]([a-z0-9-]{0,48}[a-z0-9])?$/;

/** A file's new text, or null to leave it as it is. */
type Plan = Record<string, string | null>;

function unlessPresent(path: string, text: string): Plan {
  return { [path]: existsSync(path) ? null : text };
}

async function completeIgnores(): Promise<string | null> {
  const text = (await unlessMissing(readText(".gitignore"))) ?? "";
  const bare = (pattern: string): string => pattern.trim().replace(/^\/|[/*]$/g, "");
  const present = text.split("\n").map(bare);
  const missing = IGNORED.filter((pattern) => !present.includes(bare(pattern)));
  return missing.length > 0 ? withLines(text, missing) : null;
}

async function write(path: string, text: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  } catch (cause) {
    throw new Error(`Cannot write ${path}: ${reasonOf(cause)}`, { cause });
  }
}

export const init = defineCommand(
  "init",
  "Make this folder a Fedge server. Overwrites nothing.",
  object({
    name: withDefault(
      option(
        "--name",
        string({ metavar: "NAME" }),
        help("For the Worker, its database and its queues. Default: fedge."),
      ),
      "fedge",
    ),
  }),
  async ({ name }, session) => {
    if (!NAME.test(name)) {
      throw new Error("--name must be up to 50 lower-case letters, digits and inner hyphens");
    }
    if (/dead-?letter|dlq/.test(name)) {
      throw new Error('--name must not hold "dead-letter" or "dlq", which mark the second queue');
    }

    // All is read before anything is written, so a file that cannot be read changes nothing.
    const manifest = await completeManifest();
    const config = CONFIG_FILES.find((path) => existsSync(path)) ?? "wrangler.toml";
    const plan: Plan = {
      ...unlessPresent("src/index.ts", ENTRY),
      ...unlessPresent(config, await wranglerConfig(name)),
      ...unlessPresent("tsconfig.json", TSCONFIG),
      ".gitignore": await completeIgnores(),
      [MANIFEST]: manifest.text,
    };

    const files: Record<string, "created" | "extended" | "kept"> = {};
    for (const [path, text] of Object.entries(plan)) {
      files[path] = text === null ? "kept" : existsSync(path) ? "extended" : "created";
      if (text !== null) await write(path, text);
    }
    const { otherScripts } = manifest;
    session.show({ files }, [
      ...Object.entries(files).map(([path, outcome]) => `${outcome.padEnd(9)}${path}`),
      ...Object.entries(otherScripts).map(
        ([script, ours]) => `Your own "${script}" script is kept. Fedge's would be: ${ours}`,
      ),
      "",
      `Next: npm install && ${otherScripts.start ? "npx fedge dev" : "npm start"}`,
    ]);
  },
);
