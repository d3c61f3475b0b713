import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { DAY, MINUTE, SECOND } from "../platform/time.ts";
import { Change } from "../platform/work/change.ts";

interface Allowance {
  /** Wrong guesses before the first wait. */
  free: number;
  longestWait: number;
}

const ONE_NETWORK: Allowance = { free: 5, longestWait: 15 * MINUTE };
/** Its waits stay short, since they hold up the owner too. */
const ALL_NETWORKS: Allowance = { free: 20, longestWait: MINUTE };
const FIRST_WAIT = 5 * SECOND;
const WRONG_KEPT = DAY;
const PROOF_KEPT = 90 * DAY;

/** An IPv4 address, or the /64 of an IPv6 one, all of which one subscriber holds. */
function networkOf(address: string): string {
  if (!address.includes(":") || address.includes(".")) return address || "unknown";
  const [head = [], tail = []] = address.split("::").map((part) => part.match(/\w+/g) ?? []);
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...zeros, ...tail].slice(0, 4).join(":");
}

function countWrong(subject: string, network: string, { free, longestWait }: Allowance): Sql {
  const now = Date.now();
  const wait = sql`min(${FIRST_WAIT} << min(wrong + 1 - ${free}, 20), ${longestWait})`;
  return sql`
    INSERT INTO guesses (subject, network, wrong, next_at, expires_at)
    VALUES (${subject}, ${network}, 1, 0, ${now + WRONG_KEPT})
    ON CONFLICT DO UPDATE SET wrong = wrong + 1, expires_at = max(expires_at, excluded.expires_at),
      next_at = iif(wrong + 1 < ${free}, 0, ${now} + ${wait})`;
}

/**
 * Gives what `isRight` says of a guess at the secret called `subject`, or refuses with `429` while
 * wrong guesses are being slowed down. A guess counts as wrong before it is checked, so many at
 * once gain nothing. Guesses from elsewhere never hold up a network that was once right.
 *
 *     await checkGuess(app, "admin", clientAddress(request), () => isSameSecret(given, token))
 */
export async function checkGuess(
  app: App,
  subject: string,
  address: string,
  isRight: () => boolean | Promise<boolean>,
): Promise<boolean> {
  const now = Date.now();
  const network = networkOf(address);
  const own = sql`subject = ${subject} AND network = ${network}`;
  const nextAt = sql`
    SELECT coalesce(max(next_at), 0) FROM guesses
    WHERE subject = ${subject} AND network IN (${network}, '')
      AND (network <> '' OR NOT EXISTS (SELECT 1 FROM guesses WHERE ${own} AND proven))`;

  const change = new Change(app);
  change.require(sql`(${nextAt}) <= ${now}`);
  change.add(
    sql`DELETE FROM guesses WHERE expires_at < ${now}`,
    countWrong(subject, network, ONE_NETWORK),
    countWrong(subject, "", ALL_NETWORKS),
  );
  if (!(await change.commit())) {
    const wait = Number(await app.db.value<number>(nextAt)) - now;
    const seconds = Math.max(1, Math.ceil(wait / SECOND));
    throw new Refusal(429, `Too many wrong tries. Try again in ${seconds} s.`, {
      headers: { "Retry-After": String(seconds) },
    });
  }
  if (!(await isRight())) return false;
  await app.db.batch([
    sql`UPDATE guesses SET wrong = 0, next_at = 0, proven = 1, expires_at = ${now + PROOF_KEPT} WHERE ${own}`,
    // Or the owner's own slips would add up over the years.
    sql`DELETE FROM guesses WHERE subject = ${subject} AND network = ''`,
  ]);
  return true;
}
