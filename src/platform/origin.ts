import type { App } from "./app.ts";
import type { Database } from "./db/database.ts";
import { sql } from "./db/sql.ts";
import { Refusal } from "./errors.ts";
import type { Change } from "./work/change.ts";

export async function readPinnedOrigin(db: Database): Promise<string | null> {
  return db.value<string>(sql`SELECT value FROM settings WHERE name = 'origin'`);
}

/** Makes the present origin permanent, as part of a change that hands out ids. */
export function pinOrigin(change: Change): void {
  const { config, origin } = change.app;
  if (config.origin === null && new URL(origin).hostname.endsWith(".workers.dev")) {
    throw new Refusal(
      422,
      "Set the ORIGIN variable first. The origin is part of every id for ever, and this one is a " +
        `workers.dev address. Set ORIGIN to your own domain, or to ${origin} to keep this one.`,
    );
  }
  change.add(sql`INSERT OR IGNORE INTO settings (name, value) VALUES ('origin', ${origin})`);
  change.require(sql`(SELECT value FROM settings WHERE name = 'origin') = ${origin}`);
}

/** Our own URLs are looked up in D1, never fetched. */
export function isLocalUri(app: App, uri: string): boolean {
  return URL.parse(uri)?.origin === app.origin;
}

/** Whether a handle with this host, or with none, names an account here. */
export function isOwnHost(app: App, host: string | null): boolean {
  return host === null || host === app.handleHost || host === new URL(app.origin).host;
}
