// Two bots that answer each other do so in a chain, which ends as soon as one event is passed over.
// Counting by pair catches replies, fresh mentions, boosts and longer rings alike.

import { type Sql, sql } from "../platform/db/sql.ts";
import { log } from "../platform/log/logger.ts";
import { HOUR, MINUTE } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";

const LIMITS = {
  bot: { inARow: 10, pause: HOUR, inAll: 100 },
  /** A bot need not say that it is one, so there is a limit for everybody. */
  person: { inARow: 100, pause: 10 * MINUTE, inAll: 1000 },
  /** A repository may well send hundreds of requests at once. */
  service: { inARow: 500, pause: 5 * MINUTE, inAll: 5000 },
};

interface Exchange {
  account: string;
  other: string;
  kind: keyof typeof LIMITS;
  /** The other answers what was itself an answer. */
  isInThread: boolean;
}

/** The statement that counts one more answer, or null if this event must be passed over. */
export async function admitAnswer(change: Change, exchange: Exchange): Promise<Sql | null> {
  const { account, other, kind, isInThread } = exchange;
  const { inARow, pause, inAll } = LIMITS[kind];
  const now = Date.now();
  // However slowly two bots go on in one thread, it is still a loop.
  const since = kind === "bot" && isInThread ? 0 : now - pause;
  const pair = sql`account_id = ${account} AND actor_id = ${other}`;
  const counts = await change.app.db.first<{ streak: number; total: number }>(
    sql`SELECT iif(answered_at > ${since}, answers, 0) AS streak, total FROM bot_streaks WHERE ${pair}`,
  );
  if (counts && (counts.streak >= inARow || counts.total >= inAll)) {
    // A slow loop looks just like a regular correspondent, who thus loses only this one event.
    if (counts.total > 0) change.add(sql`UPDATE bot_streaks SET total = 0 WHERE ${pair}`);
    return null;
  }
  return sql`
    INSERT INTO bot_streaks VALUES (${account}, ${other}, 1, ${now}, 1) ON CONFLICT DO UPDATE SET
      answers = iif(answered_at > ${since}, answers + 1, 1), answered_at = ${now}, total = total + 1`;
}

export function logPassedOver(facts: { hook: string; actor: string; account?: string }): void {
  log.warning("A hook was not run, to end what looks like a loop", facts);
}
