import { expect, test } from "vitest";
import { DISPOSABLE, TABLES } from "../../src/backup/tables.ts";
import { startServer } from "../support/server/index.ts";
import { tableNames } from "./support.ts";

async function migrated() {
  const server = await startServer();
  await server.admin.get("/restore");
  return server;
}

test("every table is either backed up or listed as disposable in src/backup/tables.ts", async () => {
  const listed = [...TABLES.map(({ name }) => name), ...Object.keys(DISPOSABLE)];
  expect((await tableNames(await migrated())).sort()).toEqual(listed.sort());
});

test("each table comes after those it refers to, and has only what a page can carry", async () => {
  const server = await migrated();
  const earlier: string[] = [];
  for (const { name } of TABLES) {
    earlier.push(name);
    for (const key of await server.rows("SELECT * FROM pragma_foreign_key_list(?)", name)) {
      expect(earlier, `${name} refers to ${key.table}`).toContain(key.table);
      // A row whose parent has gone is left out whole, and is judged by one column.
      expect(key, name).toMatchObject({ seq: 0, on_delete: expect.not.stringContaining("SET") });
    }
    for (const column of await server.rows("SELECT * FROM pragma_table_info(?)", name)) {
      expect(["TEXT", "INTEGER", "REAL"], `${name}.${column.name}`).toContain(column.type);
    }
  }
});

test("every count that a trigger adds to is left out, or a restore would double it", async () => {
  const triggers = await (await migrated()).rows(
    "SELECT sql FROM sqlite_master WHERE type = 'trigger'",
  );
  const counted = triggers.flatMap(({ sql }) =>
    [...sql.matchAll(/UPDATE (\w+) SET (\w+) = \2 \+/g)].map(
      ([, table, column]) => `${table}.${column}`,
    ),
  );
  const derived = TABLES.flatMap(({ name, derived = [] }) => derived.map((c) => `${name}.${c}`));
  expect(new Set(counted)).toEqual(new Set(derived));
});
