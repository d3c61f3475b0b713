import type { ProfileField, Visibility } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { rowDecoder, sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";

/** A row of `accounts`: what only a local actor has. */
export interface AccountSettings {
  /** The bio as typed. */
  note: string;
  /** As typed. */
  fields: ProfileField[];
  passwordHash: string | null;
  defaultVisibility: Visibility;
  defaultSensitive: boolean;
  defaultLanguage: string | null;
}

const toSettings = rowDecoder<AccountSettings>({
  json: ["fields"],
  flags: ["defaultSensitive"],
});

export async function settingsOf(app: App, accountId: string): Promise<AccountSettings> {
  const row = await app.db.first(sql`SELECT * FROM accounts WHERE id = ${accountId}`);
  return toSettings(found(row, "Account"));
}
