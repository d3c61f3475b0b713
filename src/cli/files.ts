import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { getSystemErrorMap } from "node:util";
import { decodeText } from "../platform/decode.ts";
import { messageOf } from "../platform/errors.ts";
import { parseJson } from "../platform/json.ts";

export const STANDARD_INPUT = "-";

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A system error in words, without the call and the path that Node adds. */
export function reasonOf(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  if (codeOf(error) === "EISDIR") return "it is a folder";
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
}

async function read<T>(path: string, decode: (bytes: Buffer<ArrayBuffer>) => T): Promise<T> {
  try {
    return decode(await (path === STANDARD_INPUT ? buffer(process.stdin) : readFile(path)));
  } catch (cause) {
    const name = path === STANDARD_INPUT ? "standard input" : path;
    throw new Error(`Cannot read ${name}: ${reasonOf(cause)}`, { cause });
  }
}

export function readBytes(path: string): Promise<Buffer<ArrayBuffer>> {
  return read(path, (bytes) => bytes);
}

export function readText(path: string): Promise<string> {
  return read(path, decodeText);
}

export function readJson(path: string): Promise<unknown> {
  return read(path, parseJson);
}

/** Turns the failure to find a file into null. */
export async function unlessMissing<T>(reading: Promise<T>): Promise<T | null> {
  try {
    return await reading;
  } catch (error) {
    if (codeOf(error instanceof Error && error.cause ? error.cause : error) === "ENOENT")
      return null;
    throw error;
  }
}

export function lineEndingOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}

/** `text` with more lines after it, which end as its own do. */
export function withLines(text: string, lines: string[]): string {
  const ending = lineEndingOf(text);
  const joint = text === "" || text.endsWith("\n") ? "" : ending;
  return text + joint + lines.map((line) => line + ending).join("");
}
