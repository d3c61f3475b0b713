import { findActor } from "../accounts/actor.ts";
import { each, empty, sql } from "../platform/db/sql.ts";
import { MINUTE } from "../platform/time.ts";
import { Change } from "../platform/work/change.ts";
import type { Feature, Sweep } from "../platform/work/feature.ts";
import { createBot } from "./bot.ts";
import { parseDuration } from "./duration.ts";
import { type Hooks, serves } from "./hooks.ts";
import { hookTask } from "./task.ts";

const ACCOUNTS_PER_TICK = 20;

/** Runs `onSchedule` for each account. After an outage it runs once, and keeps its time of day. */
export function schedule(hooks: Hooks): Feature {
  const every = parseDuration("hooks.every", hooks.every ?? "1h");
  const { task, start } = hookTask<{ hook: "onSchedule"; account: string }>(
    "run-schedule-hook",
    async ({ app }, event) => {
      const account = await findActor(app, event.account);
      if (!account || !serves(hooks, account)) return null;
      return { invoke: (run) => hooks.onSchedule?.(createBot(run, account)) };
    },
  );

  const sweep: Sweep = async (app) => {
    // Whole minutes, or a tick that comes a moment early would be missed.
    const now = Math.floor(Date.now() / MINUTE) * MINUTE;
    const due = await app.db.all<{ id: string; ranAt: number | null }>(sql`
      SELECT a.id, s.ran_at FROM actors a INDEXED BY actors_local
      LEFT JOIN bot_schedules s ON s.account_id = a.id
      WHERE a.host IS NULL AND NOT a.hidden AND NOT a.memorial
        ${hooks.accounts ? sql`AND a.username IN ${each(hooks.accounts)}` : empty}
        AND coalesce(s.ran_at, 0) <= ${now - every}
      ORDER BY s.ran_at LIMIT ${ACCOUNTS_PER_TICK}`);
    const change = new Change(app);
    for (const { id, ranAt } of due) {
      const slot = now - ((now - (ranAt ?? now)) % every);
      change.require(sql`(SELECT ran_at FROM bot_schedules WHERE account_id = ${id}) IS ${ranAt}`);
      change.add(sql`INSERT OR REPLACE INTO bot_schedules VALUES (${id}, ${slot})`);
      start(change, { hook: "onSchedule", account: id });
    }
    await change.commit();
  };

  return { tasks: [task], sweeps: hooks.onSchedule ? [sweep] : [] };
}
