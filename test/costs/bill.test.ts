// The counts behind docs/costs.md. They are exact, so a change to one is a change to that page.

import { expect, test } from "vitest";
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

  await measure("post", () => alice.publish("To everyone"));
  const [own] = await alice.home();
  await measure("postReceived", receive(bob, "Create", bob.note()));
  await measure(
    "replyReceived",
    receive(bob, "Create", bob.note({ ...mention(alice), inReplyTo: own.uri })),
  );
  await measure("likeReceived", receive(bob, "Like", own.uri));
  await measure("boostReceived", receive(bob, "Announce", own.uri, { to: [PUBLIC] }));
  await measure("unknownBoostReceived", receive(bob, "Announce", bob.note().id, { to: [PUBLIC] }));
  await measure("strangersFollowReceived", receive(await peer.actor("carol"), "Follow", alice.uri));
  await measure("actor", () => server.document(alice.uri));
  await measure("object", () => server.document(own.uri));
  await measure("homeTimeline", () => alice.home());
  await measure("profilePage", page("/@alice"));
  await server.cron();
  await measure("idleCron", () => server.cron());
  advanceClock(31 * DAY);
  await measure("expiringThree", () => server.cron());
  return { server, bills, statements };
}

/** How often each operation happens on the reference day: 10 posts, 2,000 activities, 20,000 reads. */
const DAY_MIX = {
  post: 10,
  postReceived: 800,
  replyReceived: 200,
  likeReceived: 500,
  boostReceived: 200,
  unknownBoostReceived: 200,
  strangersFollowReceived: 100,
  actor: 5000,
  object: 5000,
  homeTimeline: 5000,
  profilePage: 5000,
  idleCron: 1440,
  expiringThree: 400,
};

/** Subrequests, KV reads, KV writes, queue operations, rows read and rows written. */
const DOCUMENTED = {
  post: [1000, 1, 0, 507, 7870, 689],
  postReceived: [0, 0, 0, 0, 11, 10],
  replyReceived: [0, 0, 0, 0, 25, 15],
  likeReceived: [0, 0, 0, 0, 14, 6],
  boostReceived: [0, 0, 0, 0, 14, 13],
  unknownBoostReceived: [1, 1, 0, 3, 26, 23],
  strangersFollowReceived: [2, 1, 0, 3, 31, 22],
  actor: [0, 0, 0, 0, 1, 0],
  object: [0, 0, 0, 0, 6, 0],
  homeTimeline: [0, 0, 0, 0, 186, 0],
  profilePage: [0, 0, 0, 0, 47, 0],
  idleCron: [0, 0, 0, 0, 23, 0],
  expiringThree: [0, 0, 0, 0, 105, 11],
  day: [10_400, 310, 0, 5970, 1_385_720, 34_690],
};

function documentedCounts(bills) {
  return Object.fromEntries(
    Object.entries(bills).map(([name, { requests: _, ...counts }]) => [
      name,
      Object.values(counts),
    ]),
  );
}

test("the reference day fits every daily quota of the Free plan, and no hot query scans a table", async () => {
  const { server, bills, statements } = await measureOperations();
  const day = Object.fromEntries(
    Object.keys(bills.post).map((unit) => [
      unit,
      Object.entries(DAY_MIX).reduce((sum, [name, times]) => sum + times * bills[name][unit], 0),
    ]),
  );
  for (const [unit, quota] of Object.entries(FREE_PLAN))
    expect(day[unit], unit).toBeLessThan(quota);
  expect(day.kvWrites).toBe(0);
  expect(documentedCounts({ ...bills, day })).toEqual(DOCUMENTED);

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
  server.faults.transit = (messages) => (messages.length % 40 === 1 ? messages.slice(-1) : []);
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
  expect(await peaks(large)).toEqual({ ...small, pages: small.pages + 9 });
}, 600_000);
