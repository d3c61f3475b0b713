import type { Database } from "./db/database.ts";
import { sql } from "./db/sql.ts";

export const RESTORE_PATH = "/api/admin/restore";

export const RESTORING =
  "This server is being restored from a backup. Finish with `fedge restore`, " +
  `or abandon it with DELETE ${RESTORE_PATH}.`;

/** A half-restored server serves nothing: peers delete an actor that answers 404. */
export async function isRestoring(db: Database): Promise<boolean> {
  return (await db.first(sql`SELECT 1 FROM settings WHERE name = 'restoring'`)) !== null;
}
