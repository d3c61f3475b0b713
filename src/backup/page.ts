// The format that docs/backup.md sets out.

import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import * as z from "zod/mini";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { MEDIA_LIMIT, MIB } from "../platform/net/body.ts";

const FORMAT_VERSION = 1;
export const PAGE_LIMIT = MEDIA_LIMIT + MIB;

const LF = 10;
const SEAL = /^fedge-backup (\d+) (\S*)$/;

export type Value = string | number | null;

const LINK = {
  backup: z.string(),
  number: z.number(),
  cursor: z.nullable(z.string()),
  next: z.nullable(z.string()),
  done: z.number(),
  total: z.number(),
};
const MANIFEST = z.object({
  ...LINK,
  origin: z.string(),
  handle_host: z.string(),
  created_at: z.string(),
  fedge: z.string(),
  migrations: z.array(z.string()),
});
const ROWS = z.object({
  ...LINK,
  table: z.string(),
  columns: z.array(z.string()),
  rows: z.custom<Value[][]>((rows) => Array.isArray(rows) && rows.every(isRow)),
  warning: z.optional(z.string()),
});
const CONTENTS = z.union([ROWS, MANIFEST]);

export type Manifest = z.infer<typeof MANIFEST>;
export type Rows = z.infer<typeof ROWS>;

export interface Page {
  contents: Manifest | Rows;
  /** A media file's bytes. Empty on any other page. */
  file: Uint8Array;
}

function isRow(row: unknown): boolean {
  return (
    Array.isArray(row) &&
    row.every((value) => value === null || typeof value === "string" || typeof value === "number")
  );
}

export function writePage({ contents, file }: Page): ReadableStream<Uint8Array> {
  const json = new TextEncoder().encode(`${JSON.stringify(contents)}\n`);
  const checksum = createHash("sha256").update(json).update(file).digest("hex");
  const seal = new TextEncoder().encode(`fedge-backup ${FORMAT_VERSION} ${checksum}\n`);
  return new ReadableStream({
    start(controller) {
      for (const part of [seal, json, file]) if (part.length > 0) controller.enqueue(part);
      controller.close();
    },
  });
}

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

function parseOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** Refuses with `422` what is not a whole page of a format that this release knows. */
export function readPage(bytes: Uint8Array): Page {
  const [seal = "", start = ""] = textOf(bytes.subarray(0, 200)).split("\n");
  const [, version, checksum] = SEAL.exec(seal.trim()) ?? [];
  insist(version, "This is not a page of a Fedge backup, or its first line is damaged");
  insist(
    Number(version) <= FORMAT_VERSION,
    `The backup has format version ${version}, which is newer than this server's ${FORMAT_VERSION}. Upgrade Fedge first`,
  );
  const number = /"number":(\d+),/.exec(start)?.[1];
  const damaged = `${number ? `Page ${number}` : "This page"} of the backup is damaged`;
  const rest = bytes.subarray(bytes.indexOf(LF) + 1);
  insist(
    createHash("sha256").update(rest).digest("hex") === checksum,
    `${damaged}: it does not match its checksum, so it has been changed or cut short`,
  );
  const end = rest.indexOf(LF);
  const contents = z.safeParse(CONTENTS, parseOrNull(textOf(rest.subarray(0, end))));
  if (!contents.success) throw new Refusal(422, `${damaged}: its second line is not as it must be`);
  return { contents: contents.data, file: rest.subarray(end + 1) };
}

const POSITION = z.object({
  backup: z.string(),
  number: z.number(),
  done: z.number(),
  total: z.number(),
  table: z.string(),
  after: z.nullable(z.array(z.union([z.string(), z.number()]))),
});

/** Where a page begins. The client carries it, so the server keeps nothing for an export. */
export type Position = z.infer<typeof POSITION>;

export function toCursor(position: Position): string {
  return Buffer.from(JSON.stringify(position)).toString("base64url");
}

export function toPosition(cursor: string): Position {
  const position = z.safeParse(POSITION, parseOrNull(Buffer.from(cursor, "base64url").toString()));
  insist(position.success, "cursor must be the `next` of a page of a backup");
  return position.data;
}
