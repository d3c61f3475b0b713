// A backup on disk: one file for each page that the server gives. docs/backup.md has the format.

import { createHash } from "node:crypto";
import { mkdir, open, readdir, rename } from "node:fs/promises";
import { join } from "node:path";
import { PAGE_FILE, pageFileName } from "../../backup/file-name.ts";
import { codeOf, readBytes, reasonOf } from "../files.ts";

const LINE_FEED = 0x0a;

export interface Header {
  backup: string;
  number: number;
  cursor: string | null;
  next: string | null;
  done: number;
  total: number;
  /** On page 1. */
  origin?: string;
  created_at?: string;
  warning?: string;
}

export function pagePath(folder: string, number: number): string {
  return join(folder, pageFileName(number));
}

/** Checks a page against its digest. `name` is for the error. */
export function headerOf(page: Buffer, name: string): Header {
  const start = page.indexOf(LINE_FEED) + 1;
  const [, version, digest] =
    /^fedge-backup (\d+) (\S+)\s*$/.exec(page.toString("latin1", 0, Math.min(start, 200))) ?? [];
  if (!version) throw new Error(`${name} is not a page of a Fedge backup`);
  if (version !== "1") throw new Error(`${name} is from a newer Fedge; upgrade this one first`);
  if (createHash("sha256").update(page.subarray(start)).digest("hex") !== digest) {
    throw new Error(`${name} is damaged or cut short: it does not match its checksum`);
  }
  return JSON.parse(page.toString("utf8", start, page.indexOf(LINE_FEED, start)));
}

async function countPages(folder: string): Promise<number> {
  try {
    return (await readdir(folder)).filter((name) => PAGE_FILE.test(name)).length;
  } catch (cause) {
    if (codeOf(cause) === "ENOENT") return 0;
    throw new Error(`Cannot read ${folder}: ${reasonOf(cause)}`, { cause });
  }
}

/** The first and last of a folder's pages, having checked them all. Null if there are none. */
export async function survey(folder: string): Promise<{ first: Header; last: Header } | null> {
  const count = await countPages(folder);
  let ends: { first: Header; last: Header } | null = null;
  for (let number = 1; number <= count; number++) {
    const path = pagePath(folder, number);
    const header = headerOf(await readBytes(path), path);
    const first: Header = ends?.first ?? header;
    const isInPlace = header.number === number && header.cursor === (ends?.last.next ?? null);
    if (!isInPlace || header.backup !== first.backup) {
      throw new Error(`${path} is out of order, or from another backup`);
    }
    ends = { first, last: header };
  }
  return ends;
}

/** A page appears whole or not at all, and only its owner may read it: it may hold private keys. */
export async function savePage(folder: string, number: number, page: Buffer): Promise<void> {
  const path = pagePath(folder, number);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const file = await open(`${path}.part`, "w", 0o600);
    await file
      .writeFile(page)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(`${path}.part`, path);
  } catch (cause) {
    throw new Error(`Cannot write ${path}: ${reasonOf(cause)}`, { cause });
  }
}
