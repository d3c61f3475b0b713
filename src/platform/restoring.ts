import type { Database } from "./db/database.ts";
import { sql } from "./db/sql.ts";

const RESTORE_PATH = "/api/admin/restore";

export const RESTORING =
  "This server is being restored from a backup. Finish with `fedge restore`, " +
  `or abandon it with DELETE ${RESTORE_PATH}.`;

/** The API's and the dashboard's ways to go on with a restore. */
export function isRestorePath(path: string): boolean {
  return path.startsWith(RESTORE_PATH) || path === "/admin/backup";
}

/** A half-restored server serves nothing: peers delete an actor that answers 404. */
export async function isRestoring(db: Database): Promise<boolean> {
  return (await db.first(sql`SELECT 1 FROM settings WHERE name = 'restoring'`)) !== null;
}
