// Bulk rows, which would take too long to make through the doors.

import { world } from "./world.ts";

/** Gives a local account remote followers, spread evenly over the hosts `s<n>.crowd.example`. */
export async function seedFollowers(
  server,
  account,
  followers: number,
  hosts = followers,
  idPrefix = "17",
): Promise<void> {
  const series = `WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT ${followers}),
    crowd (id, host, name) AS (SELECT printf('${idPrefix}%017d', i), 's' || (i % ${hosts}) || '.crowd.example', 'u${idPrefix}' || i FROM n)`;
  await server.db.batch([
    server.db.prepare(`${series}
      INSERT OR IGNORE INTO actors (id, uri, type, username, host, handle_host, inbox, shared_inbox, created_at)
      SELECT id, 'https://' || host || '/' || name, 'Person', name, host, host,
        'https://' || host || '/' || name || '/inbox', 'https://' || host || '/inbox', 0 FROM crowd`),
    server.db
      .prepare(`${series}
        INSERT INTO follows (follower_id, followee_id, id, state, inbox)
        SELECT id, ?, id, 'accepted', 'https://' || host || '/inbox' FROM crowd`)
      .bind(account.id),
  ]);
}

/**
 * Serves every `*.crowd.example`. `answer` gets the host's number and may give a response; else
 * the activity is taken. Gives the log of requests, and of those that were taken.
 */
export function serveCrowd(answer: (host: number, request: Request) => unknown = () => undefined) {
  const crowd = { requests: [] as number[], taken: [] as { host: number; activity }[] };
  world().hosts.set("*.crowd.example", async (request) => {
    const host = Number(/^s(\d+)/.exec(new URL(request.url).host)[1]);
    crowd.requests.push(host);
    const response = await answer(host, request);
    if (response) return response;
    crowd.taken.push({ host, activity: await request.json() });
    return new Response(null, { status: 202 });
  });
  return crowd;
}
