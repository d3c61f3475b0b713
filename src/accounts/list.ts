import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { sql } from "../platform/db/sql.ts";
import { DAY } from "../platform/time.ts";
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

/** Active means having posted in public. Reads a row per local account. */
export async function countUsage(app: App): Promise<Usage> {
  const now = Date.now();
  const [usage] = await app.db.all<Usage>(sql`
    SELECT count(*) AS accounts, total(posts_count) AS posts,
      total(last_post_at > ${now - 30 * DAY}) AS active_month,
      total(last_post_at > ${now - 180 * DAY}) AS active_half_year
    FROM accounts CROSS JOIN actors ON actors.id = accounts.id WHERE NOT hidden`);
  return usage as Usage;
}
