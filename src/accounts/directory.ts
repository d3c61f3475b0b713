import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { sql } from "../platform/db/sql.ts";
import { type Actor, toActor } from "./actor.ts";

/** The local accounts that want to be found and are still here, newest first. */
export async function listDiscoverable(app: App, page: PageRequest): Promise<Actor[]> {
  const rows = await app.db.all(sql`
    SELECT actors.* FROM accounts CROSS JOIN actors ON actors.id = accounts.id
    WHERE discoverable AND NOT hidden AND moved_to IS NULL ${pageClause("accounts.id", page)}`);
  return newestFirst(rows, page).map(toActor);
}
