import type { App } from "../platform/app.ts";
import { columnsAndValues, sql } from "../platform/db/sql.ts";
import { digest, newSecret } from "../platform/secrets.ts";
import type { Change } from "../platform/work/change.ts";
import { type Actor, selectActors } from "./actor.ts";

export const FULL_SCOPES = "read write follow push";

export interface Grant {
  /** Null for an app's own token. */
  accountId: string | null;
  /** Null for a token that the admin made. */
  clientId: string | null;
  /** Separated by spaces. */
  scopes: string;
}

export interface Bearer extends Grant {
  account: Actor | null;
}

/** Gives the token, of which only a hash is kept. */
export function issueToken(change: Change, grant: Grant): string {
  const token = newSecret();
  const row = { ...grant, hash: digest(token), createdAt: Date.now() };
  change.add(sql`INSERT INTO tokens ${columnsAndValues(row)}`);
  return token;
}

export function issueAdminMadeToken(change: Change, accountId: string): string {
  return issueToken(change, { accountId, clientId: null, scopes: FULL_SCOPES });
}

/** Does nothing unless the token is this account's. */
export function revokeAccountToken(change: Change, accountId: string, token: string): void {
  change.add(sql`DELETE FROM tokens WHERE hash = ${digest(token)} AND account_id = ${accountId}`);
}

export async function findBearer(app: App, token: string): Promise<Bearer | null> {
  const hash = digest(token);
  const [grant, [account = null]] = await Promise.all([
    app.db.first<Grant>(sql`SELECT account_id, client_id, scopes FROM tokens WHERE hash = ${hash}`),
    selectActors(app, sql`id = (SELECT account_id FROM tokens WHERE hash = ${hash})`),
  ]);
  return grant && { ...grant, account };
}
