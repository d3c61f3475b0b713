// Counts are exact, so these tests hold docs/costs.md to them.

import { expect, test } from "vitest";
import costsPage from "../../docs/costs.md?raw";
import { PUBLIC } from "../support/peer/index.ts";
import {
  advanceClock,
  type Cost,
  mention,
  seedFollowers,
  serveCrowd,
  startScene,
} from "../support/server/index.ts";

const DAY = 86_400_000;
const FREE_PLAN = {
  requests: 100_000,
  kvReads: 100_000,
  kvWrites: 1000,
  queueOperations: 10_000,
  rowsRead: 5_000_000,
  rowsWritten: 100_000,
};

function bill(costs: Cost[]) {
  const sum = (count) => costs.reduce((total, cost) => total + count(cost), 0);
  return {
    requests: costs.length,
    subrequests: sum(({ fetched }) => fetched.length),
    kvReads: sum(({ kvReads }) => kvReads),
    kvWrites: sum(({ kvWrites }) => kvWrites),
    queueOperations: sum(({ messages }) => 3 * messages.length),
    rowsRead: sum(({ rowsRead }) => rowsRead),
    rowsWritten: sum(({ rowsWritten }) => rowsWritten),
  };
}

/** Every operation of the reference day, on a server with 10,000 followers on 1,000 servers. */
async function measureOperations() {
  const { server, peer, alice, bob } = await startScene();
  await alice.follow(bob);
  for (let count = 0; count < 20; count++) await alice.publish(`Post ${count}`);
  await seedFollowers(server, alice, 10_000, 1000);
  serveCrowd();
  await server.cron();
  server.restart();
  await server.document(alice.uri);

  const bills = {};
  const statements = [];
  const measure = async (name, work) => {
    // The list of hosts in KV is read at most once a minute. This counts it wherever it can be.
    advanceClock(2 * 60_000);
    const costs = await server.measure(work);
    statements.push(...costs.flatMap((cost) => cost.statements));
    bills[name] = bill(costs.filter(({ label }) => label !== "GET /actor"));
  };
  const receive =
    (actor, ...activity) =>
    () =>
      server.receive(actor, actor.activity(...activity));
  const page = (path) => () => server.fetch(path, { headers: { Accept: "text/html" } });

  await measure("Post to 1,000 servers", () => alice.publish("To everyone"));
  const [own] = await alice.home();
  await measure("Post received", receive(bob, "Create", bob.note()));
  await measure(
    "Reply received",
    receive(bob, "Create", bob.note({ ...mention(alice), inReplyTo: own.uri })),
  );
  await measure("Like received", receive(bob, "Like", own.uri));
  await measure(
    "Boost received, of a stored post",
    receive(bob, "Announce", own.uri, { to: [PUBLIC] }),
  );
  await measure(
    "Boost received, of a post to fetch",
    receive(bob, "Announce", bob.note().id, { to: [PUBLIC] }),
  );
  await measure("Follow from a stranger", receive(await peer.actor("carol"), "Follow", alice.uri));
  await measure("Actor document", () => server.document(alice.uri));
  await measure("Post document", () => server.document(own.uri));
  await measure("Home timeline", () => alice.home());
  await measure("Profile page", page("/@alice"));
  await server.cron();
  await measure("Idle cron tick", () => server.cron());
  advanceClock(31 * DAY);
  await measure("Expiring three remote posts", () => server.cron());
  return { server, bills, statements };
}

const UNITS = ["subrequests", "kvReads", "kvWrites", "queueOperations", "rowsRead", "rowsWritten"];

/** The row of the page's bill that starts with `name`: how often it happens in a day, and its counts. */
function documented(name: string) {
  const rows = costsPage
    .split("## The bill")[1]
    .split("\n")
    .map((line) => line.split(/\s*\|\s*/));
  const cells = rows.find((row) => row[1] === name).slice(2, -1);
  const [times, ...counts] = cells.map((cell) => Number(cell.replaceAll(",", "")));
  return { times, counts };
}

test("the reference day fits every daily quota of the Free plan, and no hot query scans a table", async () => {
  const { server, bills, statements } = await measureOperations();
  const total = (unit) =>
    Object.entries(bills).reduce((sum, [name, one]) => sum + documented(name).times * one[unit], 0);
  const day = Object.fromEntries(["requests", ...UNITS].map((unit) => [unit, total(unit)]));
  for (const [unit, quota] of Object.entries(FREE_PLAN))
    expect(day[unit], unit).toBeLessThan(quota);
  expect(day.kvWrites).toBe(0);
  const measured = Object.entries({ ...bills, "**The day**": day });
  expect(measured.map(([name, one]) => `${name}: ${UNITS.map((unit) => one[unit])}`)).toEqual(
    measured.map(([name]) => `${name}: ${documented(name).counts}`),
  );

  const tables = (await server.rows("SELECT name FROM sqlite_master WHERE type = 'table'")).map(
    ({ name }) => name,
  );
  const scans = [];
  for (const { sql, values } of new Map(
    statements.map((statement) => [statement.sql, statement]),
  ).values()) {
    // Its plan lists a foreign-key check of each child table, which SQLite skips unless a key is broken.
    if (/^\s*INSERT INTO actors/.test(sql)) continue;
    for (const { detail } of await server.rows(`EXPLAIN QUERY PLAN ${sql}`, ...values)) {
      const scanned = /^SCAN (\w+)/.exec(detail)?.[1];
      const isAlias = tables.some((table) =>
        new RegExp(`\\b${table} (AS )?${scanned}\\b`).test(sql),
      );
      if (tables.includes(scanned) || isAlias)
        scans.push(`${detail} in ${sql.replace(/\s+/g, " ").slice(0, 90)}`);
    }
  }
  expect(scans).toEqual([]);
}, 600_000);

test("at ten times the followers, no invocation of a fan-out reads or sends more", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "25" } });
  const large = await server.createAccount("large");
  await seedFollowers(server, alice, 10_000, 1000);
  await seedFollowers(server, large, 100_000, 10_000, "18");
  // The pages of the audience go through. The batches that they make are only counted.
  server.faults.transit = (messages) => (messages.length % 30 === 1 ? messages.slice(-1) : []);
  const peaks = async (account) => {
    const [request, ...pages] = await server.measure(() => account.publish("Hello"));
    const most = (count) => Math.max(...pages.map(count));
    return {
      pages: pages.length,
      request: request.rowsRead,
      rows: most(({ rowsRead }) => rowsRead),
      messages: most(({ messages }) => messages.length),
    };
  };
  const small = await peaks(alice);
  expect(await peaks(large)).toEqual({ ...small, pages: small.pages + 12 });
}, 600_000);
