import { createHash } from "node:crypto";
import { expect } from "vitest";
import { DISPOSABLE } from "../../src/backup/tables.ts";
import { startServer, type TestServer } from "../support/server/index.ts";

export function contentsOf(page: Uint8Array) {
  const start = page.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(page.subarray(start, page.indexOf(10, start))));
}

/** A page without a file, made as docs/backup.md says. */
export function pageOf(contents, version = 1): Uint8Array {
  const rest = `${JSON.stringify(contents)}\n`;
  const checksum = createHash("sha256").update(rest).digest("hex");
  return new TextEncoder().encode(`fedge-backup ${version} ${checksum}\n${rest}`);
}

/** Calls `between` with the contents of each page before it asks for the next. */
export async function exportAll(server: TestServer, between = async (_contents) => {}) {
  const pages: Uint8Array[] = [];
  for (let path = "/backup"; ; ) {
    const response = await server.admin.request("GET", path);
    const page = await response.bytes();
    expect(response.status, new TextDecoder().decode(page.subarray(0, 300))).toBe(200);
    pages.push(page);
    const contents = contentsOf(page);
    if (contents.next === null) return pages;
    await between(contents);
    path = `/backup?cursor=${contents.next}`;
  }
}

export async function restoreAll(server: TestServer, pages: Uint8Array[]) {
  let progress = { next: 1 };
  while (progress.next !== null) {
    progress = await server.admin.post("/restore", pages[progress.next - 1]);
  }
  return progress;
}

/** An empty server that takes over the origin of another. */
export function successorOf(server: TestServer, options = {}) {
  return startServer({ origin: server.origin, ...options });
}

export async function tableNames(server: TestServer): Promise<string[]> {
  const rows = await server.rows(
    "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf_*' AND name NOT GLOB 'sqlite_*'",
  );
  return rows.map(({ name }) => name);
}

/** Every row that is not disposable, with its counts and generated columns. */
export async function dump(server: TestServer) {
  const tables = {};
  for (const name of await tableNames(server)) {
    if (name in DISPOSABLE) continue;
    const rows = await server.rows(`SELECT * FROM ${name}`);
    tables[name] = rows.filter((row) => name !== "settings" || row.name !== "restored");
  }
  return tables;
}
