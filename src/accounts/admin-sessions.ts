// Who is signed in to the dashboard. A session is stored under a digest of its secret together
// with `ADMIN_TOKEN`, so changing the token ends them all, and the secret says nothing of the token.

import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { digest, newSecret } from "../platform/secrets.ts";
import { DAY } from "../platform/time.ts";

export const SESSION_LIFETIME = 7 * DAY;

const PREFIX = "session:";

function nameOf(app: App, secret: string): string {
  return PREFIX + digest(JSON.stringify([secret, app.config.adminToken]));
}

/** Gives the session's secret. The caller has checked the token. */
export async function startSession(app: App): Promise<string> {
  const secret = newSecret();
  const now = Date.now();
  await app.db.batch([
    sql`DELETE FROM settings WHERE name GLOB ${`${PREFIX}*`} AND CAST(value AS INTEGER) <= ${now}`,
    sql`INSERT INTO settings (name, value)
      VALUES (${nameOf(app, secret)}, ${String(now + SESSION_LIFETIME)})`,
  ]);
  return secret;
}

export async function isSession(app: App, secret: string): Promise<boolean> {
  const expiry = sql`SELECT value FROM settings WHERE name = ${nameOf(app, secret)}`;
  return Number(await app.db.value<string>(expiry)) > Date.now();
}

export async function endSession(app: App, secret: string): Promise<void> {
  await app.db.write(sql`DELETE FROM settings WHERE name = ${nameOf(app, secret)}`);
}
