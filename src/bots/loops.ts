// Two bots that answer each other do so in a chain, which ends as soon as one event is passed over.
// Counting by pair catches replies, fresh mentions, boosts and longer rings alike.

import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { HOUR, MINUTE } from "../platform/time.ts";

const FOR_BOTS = { answers: 10, pause: HOUR };
/** A bot need not say that it is one, so there is a limit for everybody. */
const FOR_PEOPLE = { answers: 100, pause: 10 * MINUTE };

interface Exchange {
  account: Actor;
  other: Actor;
  isAutomated: boolean;
  /** The other answers what was itself an answer. */
  isInThread: boolean;
}

/** The statement that counts one more answer, or null if there have been too many in a row. */
export async function admitAnswer(app: App, exchange: Exchange): Promise<Sql | null> {
  const { account, other, isAutomated, isInThread } = exchange;
  const { answers, pause } = isAutomated ? FOR_BOTS : FOR_PEOPLE;
  const now = Date.now();
  // However slowly two bots go on in one thread, it is still a loop.
  const since = isAutomated && isInThread ? 0 : now - pause;
  const streak = await app.db.value<number>(sql`
    SELECT answers FROM bot_streaks
    WHERE account_id = ${account.id} AND actor_id = ${other.id} AND answered_at > ${since}`);
  if ((streak ?? 0) >= answers) return null;
  return sql`
    INSERT INTO bot_streaks VALUES (${account.id}, ${other.id}, 1, ${now})
    ON CONFLICT DO UPDATE SET answers = iif(answered_at > ${since}, answers + 1, 1), answered_at = ${now}`;
}
