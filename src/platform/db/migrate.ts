import { log } from "../log/logger.ts";
import type { Database } from "./database.ts";
import { MIGRATIONS } from "./migrations.ts";
import { raw, type Sql, sql } from "./sql.ts";

// The table that `wrangler d1 migrations apply` keeps, so either of us can do the work.
const CREATE_LEDGER = sql`
  CREATE TABLE IF NOT EXISTS d1_migrations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT UNIQUE,
    applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
  )`;

/** In our migrations, a statement ends at a `;` before an unindented line other than `END`. */
function statementsOf(migration: string): Sql[] {
  return migration
    .replace(/^\s*--.*$/gm, "")
    .split(/;\s*\n(?=\S)(?!END\b)/)
    .filter((statement) => statement.trim() !== "")
    .map(raw);
}

async function pendingMigrations(db: Database): Promise<[name: string, text: string][]> {
  const [, rows = []] = await db.batch([CREATE_LEDGER, sql`SELECT name FROM d1_migrations`]);
  const applied = new Set(rows.map((row) => row.name));
  return Object.entries(MIGRATIONS).filter(([name]) => !applied.has(name));
}

/** Applies every pending migration in one transaction. Safe when two isolates start at once. */
export async function migrate(db: Database): Promise<void> {
  const pending = await pendingMigrations(db);
  if (pending.length === 0) return;
  try {
    await db.batch(
      pending.flatMap(([name, text]) => [
        sql`INSERT INTO d1_migrations (name) VALUES (${name})`,
        ...statementsOf(text),
      ]),
    );
    log.debug("Migrated the database", { migrations: pending.map(([name]) => name) });
  } catch (error) {
    // The loser of a race fails on the ledger's unique name, and finds the work done.
    if ((await pendingMigrations(db)).length > 0) throw error;
  }
}
