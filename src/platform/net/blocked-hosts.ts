import { type App, perInvocation } from "../app.ts";
import { each, sql } from "../db/sql.ts";
import { distinct } from "../lists.ts";
import { hostnameOf, isIpAddress } from "./addresses.ts";

export const LONGEST_NAME = 253;

/** For each host, the blocked domains that the query about it found. */
const lookUps = perInvocation(() => new Map<string, Promise<string[]>>());

/** The host and each domain above it: a block on any of them covers it. */
export function coveringDomains(hostname: string): string[] {
  if (isIpAddress(hostname)) return [hostname];
  // No blocked name is longer, and a URL may have a host of any length.
  return hostname
    .slice(-LONGEST_NAME - 2)
    .split(".")
    .map((_, index, labels) => labels.slice(index).join("."));
}

/** Looks all of `urls` up in one query, so that `isBlocked` needs none for them. */
export async function loadBlocks(app: App, urls: (string | URL)[]): Promise<void> {
  const known = lookUps(app);
  const hostnames = distinct(urls.map(hostnameOf)).filter((hostname) => !known.has(hostname));
  if (hostnames.length === 0) return;
  const blocked = app.db
    .all<{ domain: string }>(sql`
      SELECT domain FROM domain_blocks
      WHERE domain IN ${each(distinct(hostnames.flatMap(coveringDomains)))}`)
    .then((rows) => rows.map(({ domain }) => domain));
  for (const hostname of hostnames) known.set(hostname, blocked);
  await blocked;
}

export async function isBlocked(app: App, url: string | URL): Promise<boolean> {
  const hostname = hostnameOf(url);
  if (!lookUps(app).has(hostname)) await loadBlocks(app, [url]);
  const blocked = (await lookUps(app).get(hostname)) ?? [];
  return blocked.some((domain) => coveringDomains(hostname).includes(domain));
}
