import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import dotenv from "dotenv";
import { codeOf, readBytes, readText, unlessMissing, withLines } from "./files.ts";
import { remark } from "./output.ts";

export const DEV_VARS = ".dev.vars";

export type Variables = Partial<Record<string, string>>;

/** The variables of the local server, parsed as Wrangler parses them. */
export async function readDevVars(): Promise<Variables> {
  return dotenv.parse((await unlessMissing(readText(DEV_VARS))) ?? "");
}

/** Sees to it that the file holds an `ADMIN_TOKEN`, and that Wrangler can read it. */
export async function prepareDevVars(): Promise<Variables> {
  const tokenLine = `ADMIN_TOKEN=${randomBytes(24).toString("hex")}`;
  try {
    // Exclusive, as two servers may start at once.
    writeFileSync(DEV_VARS, `${tokenLine}\n`, { flag: "wx", mode: 0o600 });
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }

  const text = await readText(DEV_VARS);
  // Windows PowerShell saves UTF-16, which Wrangler refuses.
  if ((await readBytes(DEV_VARS)).includes(0)) {
    writeFileSync(DEV_VARS, text);
    remark(`Saved ${DEV_VARS} as UTF-8, which Wrangler needs.`);
  }
  if (!dotenv.parse(text).ADMIN_TOKEN?.trim()) {
    writeFileSync(DEV_VARS, withLines(text, [tokenLine]));
    remark(`Added an ADMIN_TOKEN to ${DEV_VARS}.`);
  }
  return readDevVars();
}
