import { randomBytes } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import dotenv from "dotenv";
import { codeOf, readBytes, readText, unlessMissing, withLines } from "./files.ts";
import { remark } from "./output.ts";

export const DEV_VARS = ".dev.vars";

export type Variables = Partial<Record<string, string>>;

/** The variables of the local server, parsed as Wrangler parses them. */
export async function readDevVars(path = DEV_VARS): Promise<Variables> {
  return dotenv.parse((await unlessMissing(readText(path))) ?? "");
}

/** Sees to it that the file holds an `ADMIN_TOKEN`, and that Wrangler can read it. */
export async function prepareDevVars(path: string): Promise<Variables> {
  const tokenLine = `ADMIN_TOKEN=${randomBytes(24).toString("hex")}`;
  try {
    // Exclusive, as two servers may start at once.
    writeFileSync(path, `${tokenLine}\n`, { flag: "wx", mode: 0o600 });
    if (existsSync(join(dirname(path), ".env"))) {
      remark(`Wrote ${path}. Wrangler now reads that, and no longer .env: move your variables.`);
    }
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }

  const text = await readText(path);
  // Windows PowerShell saves UTF-16, which Wrangler refuses.
  if ((await readBytes(path)).includes(0)) {
    writeFileSync(path, text);
    remark(`Saved ${path} as UTF-8, which Wrangler needs.`);
  }
  if (!dotenv.parse(text).ADMIN_TOKEN?.trim()) {
    writeFileSync(path, withLines(text, [tokenLine]));
    remark(`Added an ADMIN_TOKEN to ${path}.`);
  }
  return readDevVars(path);
}
