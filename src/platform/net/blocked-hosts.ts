import { type App, perInvocation } from "../app.ts";
import { each, sql } from "../db/sql.ts";
import { distinct } from "../lists.ts";
import { hostnameOf, isIpAddress } from "./addresses.ts";

const verdicts = perInvocation(() => new Map<string, Promise<boolean>>());

/** The host and each domain above it: a block on any of them covers it. */
export function coveringDomains(hostname: string): string[] {
  if (isIpAddress(hostname)) return [hostname];
  return hostname.split(".").map((_, index, labels) => labels.slice(index).join("."));
}

/** Looks all of `urls` up in one query, so that `isBlocked` needs none for them. */
export async function loadBlocks(app: App, urls: (string | URL)[]): Promise<void> {
  const known = verdicts(app);
  const hostnames = distinct(urls.map(hostnameOf)).filter((hostname) => !known.has(hostname));
  if (hostnames.length === 0) return;
  const rows = app.db.all<{ domain: string }>(sql`
    SELECT domain FROM domain_blocks
    WHERE domain IN ${each(distinct(hostnames.flatMap(coveringDomains)))}`);
  const answers = hostnames.map((hostname) => {
    const answer = rows.then((blocks) =>
      blocks.some(({ domain }) => coveringDomains(hostname).includes(domain)),
    );
    known.set(hostname, answer);
    return answer;
  });
  await Promise.all(answers);
}

export async function isBlocked(app: App, url: string | URL): Promise<boolean> {
  const hostname = hostnameOf(url);
  if (!verdicts(app).has(hostname)) await loadBlocks(app, [url]);
  return (await verdicts(app).get(hostname)) === true;
}
