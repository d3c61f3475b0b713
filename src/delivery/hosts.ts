import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { distinct } from "../platform/lists.ts";
import { HOUR, SECOND } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";
import type { Failure, Outcome } from "./attempt.ts";

/** After this many failed batches in a row, with no success between, a host counts as down. */
const DOWN_AFTER = 5;
const FIRST_PROBE = 30 * SECOND;
const LONGEST_PROBE = HOUR;

export interface FailingHost {
  host: string;
  failures: number;
  failingSince: number;
  probeAt: number;
  lastError: string;
}

export type FailingHosts = Map<string, FailingHost>;

export function hostOf(inbox: string): string {
  return new URL(inbox).host;
}

export async function loadFailingHosts(app: App, inboxes: URL[]): Promise<FailingHosts> {
  const rows = await app.db.all<FailingHost>(
    sql`SELECT * FROM failing_hosts WHERE host IN ${each(distinct(inboxes.map(({ host }) => host)))}`,
  );
  return new Map(rows.map((row) => [row.host, row]));
}

/**
 * Decides, delivery by delivery, which to hold back because their host is down. When a probe is
 * due, one goes through. So does a last try: we never give up on a delivery unheard.
 */
export function gatekeeper(
  app: App,
  hosts: FailingHosts,
): (inbox: string, attempts: number) => Failure | null {
  const probed = new Set<string>();
  return (inbox, attempts) => {
    const failing = hosts.size === 0 ? undefined : hosts.get(hostOf(inbox));
    const isLastTry = attempts >= app.config.retrySchedule.length;
    if (!failing || failing.failures < DOWN_AFTER || isLastTry) return null;
    if (failing.probeAt <= Date.now() && !probed.has(failing.host)) {
      probed.add(failing.host);
      return null;
    }
    const error = `Held back while ${failing.host} keeps failing: ${failing.lastError}`;
    return { result: "held", inbox, status: null, error };
  };
}

/** The wait between probes is a quarter of the outage so far, within bounds. */
function afterFailure(
  app: App,
  { inbox, error }: Failure,
  hosts: FailingHosts,
): Omit<FailingHost, "failures"> {
  const now = Date.now();
  const host = hostOf(inbox);
  const { failingSince = now } = hosts.get(host) ?? {};
  const shortest = Math.min(FIRST_PROBE, ...app.config.retrySchedule);
  const wait = Math.min(Math.max((now - failingSince) / 4, shortest), LONGEST_PROBE);
  return { host, failingSince, probeAt: now + Math.floor(wait), lastError: error };
}

/** Writes nothing while every host is well. */
export function recordHostHealth(change: Change, outcomes: Outcome[], hosts: FailingHosts): void {
  if (hosts.size === 0 && outcomes.every(({ result }) => result === "delivered")) return;
  const well = new Set(
    outcomes.filter(({ result }) => result === "delivered").map(({ inbox }) => hostOf(inbox)),
  );
  const failing = outcomes
    .filter((outcome): outcome is Failure => outcome.result === "failed")
    .map((failure) => afterFailure(change.app, failure, hosts))
    .filter(({ host }) => !well.has(host));
  if (failing.length > 0) {
    // Counted in SQL, since batches overlap while they wait for a host that hangs.
    change.add(sql`
      INSERT INTO failing_hosts (host, failures, failing_since, probe_at, last_error)
      SELECT value ->> 'host', 1, value ->> 'failingSince', value ->> 'probeAt',
        value ->> 'lastError' FROM json_each(${failing}) GROUP BY 1
      ON CONFLICT (host) DO UPDATE SET failures = failures + 1, probe_at = excluded.probe_at,
        last_error = excluded.last_error`);
  }

  const recovered = [...well].filter((host) => hosts.has(host));
  if (recovered.length === 0) return;
  const wereDown = recovered.filter((host) => (hosts.get(host)?.failures ?? 0) >= DOWN_AFTER);
  change.add(
    sql`DELETE FROM failing_hosts WHERE host IN ${each(recovered)}`,
    // What waited out the outage is due at once, unless the host itself asked for the wait.
    sql`UPDATE deliveries SET next_attempt_at = max(${Date.now()}, coalesce(not_before, 0))
      WHERE host IN ${each(wereDown)} AND state = 'retrying' AND queued = 0`,
  );
}
