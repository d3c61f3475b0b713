import { type App, perIsolate } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { distinct } from "../platform/lists.ts";
import { MINUTE } from "../platform/time.ts";

const PEERS_LISTED = 1000;
const KEPT = 10 * MINUTE;

const cache = perIsolate(() => ({ hosts: [] as string[], until: 0 }));

function firstInboxFrom(bound: Sql): Sql {
  return sql`(SELECT coalesce(shared_inbox, inbox) FROM actors
    WHERE coalesce(shared_inbox, inbox) >= ${bound} AND +host IS NOT NULL AND NOT hidden
    ORDER BY coalesce(shared_inbox, inbox) LIMIT 1)`;
}

/** The hosts of the remote actors that are stored. Reads one actor of each, and seldom. */
export async function listPeers(app: App): Promise<string[]> {
  const kept = cache(app);
  if (kept.until > Date.now()) return kept.hosts;
  // The origin followed by the character after `/`: past every inbox of that origin.
  const pastOrigin = sql`substr(found, 1, instr(substr(found, 9) || '/', '/') + 7) || '0'`;
  const rows = await app.db.all<{ found: string }>(sql`
    WITH RECURSIVE inboxes (found) AS (
      SELECT ${firstInboxFrom(sql`''`)}
      UNION ALL
      SELECT ${firstInboxFrom(pastOrigin)} FROM inboxes WHERE found IS NOT NULL
      LIMIT ${PEERS_LISTED})
    SELECT found FROM inboxes WHERE found IS NOT NULL`);
  kept.hosts = distinct(rows.map(({ found }) => URL.parse(found)?.host));
  kept.until = rows.length === 0 ? 0 : Date.now() + KEPT;
  return kept.hosts;
}
