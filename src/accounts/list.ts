import { type App, perIsolate } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { sql } from "../platform/db/sql.ts";
import { DAY, MINUTE } from "../platform/time.ts";
import { type Actor, toActor } from "./actor.ts";

export interface LocalAccount {
  actor: Actor;
  /** The bio as typed. */
  note: string;
}

/** Newest first, without deleted ones. */
export async function listAccounts(app: App, page: PageRequest): Promise<LocalAccount[]> {
  const rows = await app.db.all(sql`
    SELECT actors.*, accounts.note FROM accounts CROSS JOIN actors ON actors.id = accounts.id
    WHERE deleted_at IS NULL ${pageClause("accounts.id", page)}`);
  return rows.map(({ note, ...row }) => ({ actor: toActor(row), note: String(note) }));
}

export interface Usage {
  accounts: number;
  activeMonth: number;
  activeHalfYear: number;
  posts: number;
}

/** Counting reads every account, and every server that knows this one asks for NodeInfo. */
const ALWAYS_COUNTED = 100;
const COUNT_KEPT = 10 * MINUTE;

const counted = perIsolate(() => ({ usage: null as Usage | null, until: 0 }));

/** Active means having posted in public. On a server with many accounts it may be minutes old. */
export async function countUsage(app: App): Promise<Usage> {
  const now = Date.now();
  const kept = counted(app);
  if (kept.usage && kept.usage.accounts > ALWAYS_COUNTED && kept.until > now) return kept.usage;
  const [usage] = await app.db.all<Usage>(sql`
    SELECT count(*) AS accounts, total(posts_count) AS posts,
      total(last_post_at > ${now - 30 * DAY}) AS active_month,
      total(last_post_at > ${now - 180 * DAY}) AS active_half_year
    FROM accounts CROSS JOIN actors ON actors.id = accounts.id WHERE NOT hidden`);
  kept.usage = usage as Usage;
  kept.until = now + COUNT_KEPT;
  return kept.usage;
}
