import { expect, test } from "vitest";
import {
  advanceClock,
  seedFollowers,
  serveCrowd,
  settle,
  sleep,
  startScene,
} from "../support/server/index.ts";

const MINUTE = 60_000;
const hostsOf = ({ taken }) => taken.map(({ host }) => host).sort((a, b) => a - b);
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

test("one post reaches 5,000 inboxes, once each, in messages that hold only ids", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "25" } });
  await seedFollowers(server, alice, 6000, 5000);
  const crowd = serveCrowd();
  const costs = await server.measure(() => alice.publish("To everyone"));

  expect(hostsOf(crowd)).toEqual(upTo(5000));
  const messages = costs.flatMap((cost) => cost.messages);
  expect((3 * messages.length) / 5000).toBeLessThanOrEqual(0.15);
  expect(Math.max(...messages.map((message) => JSON.stringify(message).length))).toBeLessThan(2000);
  expect(JSON.stringify(messages)).not.toContain("To everyone");
  expect(new Set(costs.slice(1).map(({ queries }) => queries))).toEqual(new Set([2]));
  expect(costs.filter(({ kvWrites }) => kvWrites > 0)).toEqual([]);
}, 600_000);

test("a batch larger than an invocation's subrequests passes the rest on", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "120" } });
  await seedFollowers(server, alice, 120);
  // Each delivery takes two knocks.
  const crowd = serveCrowd(
    (_, { headers }) => !headers.has("Signature-Input") && new Response(null, { status: 401 }),
  );
  await alice.publish("Hello");
  expect(hostsOf(crowd)).toEqual(upTo(120));
});

test("at most six deliveries are under way at a time", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "25" } });
  await seedFollowers(server, alice, 25);
  const open = { now: 0, most: 0 };
  serveCrowd(async () => {
    open.most = Math.max(open.most, ++open.now);
    await sleep(200);
    open.now--;
  });
  await alice.publish("Hello");
  expect(open.most).toBe(6);
});

test("a mentioned follower's server gets the post once, and a direct post reaches no follower", async () => {
  const { server, peer, alice, bob } = await startScene();
  await alice.followedBy(bob);
  await seedFollowers(server, alice, 3);
  const crowd = serveCrowd();
  await alice.publish(`@${bob.handle} open`);
  await alice.publish(`@${bob.handle} secret`, { visibility: "direct" });
  const creates = peer.received.filter(({ activity }) => activity.type === "Create");
  expect(creates.map(({ inbox }) => inbox)).toEqual([peer.sharedInbox, bob.inbox]);
  expect(creates[1].activity).toMatchObject({ to: [bob.id], cc: [] });
  expect(creates[1].activity.signature).toBeUndefined();
  expect(crowd.taken).toHaveLength(3);
});

test("a doubled message delivers once", async () => {
  const { server, alice } = await startScene();
  await seedFollowers(server, alice, 20);
  const crowd = serveCrowd();
  server.faults.transit = (messages) => [...messages, ...messages];
  await alice.publish("Hello");
  expect(hostsOf(crowd)).toEqual(upTo(20));
});

test("what the queue refused or lost is sent by the sweep after two minutes, then at growing intervals", async () => {
  const { server, alice } = await startScene();
  await seedFollowers(server, alice, 10);
  const crowd = serveCrowd();
  server.faults.queue = true;
  await alice.publish("Hello");
  Object.assign(server.faults, { queue: false, transit: () => [] });

  const sentAt = [];
  for (let minute = 1; minute <= 15; minute++) {
    advanceClock(MINUTE);
    const [tick] = await server.measure(() => server.cron());
    if (tick.messages.length > 0) sentAt.push(minute);
  }
  expect(sentAt).toEqual([2, 6, 14]);
  server.faults.transit = undefined;
  advanceClock(60 * MINUTE);
  await server.cron();
  expect(hostsOf(crowd)).toEqual(upTo(10));
});

test("while D1 reads but does not write, the sweep repeats no delivery", async () => {
  const { server, alice } = await startScene();
  server.mayLogErrors = true;
  await seedFollowers(server, alice, 3);
  const crowd = serveCrowd();
  const lost = server.holdMessages("deliver");
  await alice.publish("Hello");
  lost.takeAll();
  server.faults.db = (statements) =>
    statements.some((sql) => /^\s*(INSERT|UPDATE|DELETE)/.test(sql));
  advanceClock(2 * MINUTE);
  await server.cron();
  await server.cron();
  server.faults.db = undefined;
  await server.cron();
  expect(hostsOf(crowd)).toEqual(upTo(3));
});

test("a batch that slow servers hold up sends no Create once the post is deleted", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "25" } });
  await seedFollowers(server, alice, 10);
  const slow = Promise.withResolvers();
  const crowd = serveCrowd(() => slow.promise);
  const answer = await alice.request("POST", "/api/v1/statuses", { status: "Regretted" });
  await expect.poll(() => crowd.requests.length, { timeout: 60_000 }).toBe(6);
  await alice.request("DELETE", `/api/v1/statuses/${(await answer.json()).id}`);
  advanceClock(9000);
  slow.resolve();
  await settle();
  const count = (type) => crowd.taken.filter(({ activity }) => activity.type === type).length;
  expect([count("Create"), count("Delete")]).toEqual([6, 10]);
});

test("followers and strangers with the longest of inboxes cannot keep a post from being deleted", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "25" } });
  const { id } = await alice.publish("Hello");
  await seedFollowers(server, alice, 2000);
  await server.rows(`UPDATE actors SET shared_inbox = substr(shared_inbox || hex(zeroblob(1024)), 1, 2048)
    WHERE host IS NOT NULL`);
  await server.rows(
    "INSERT INTO likes SELECT ?, id, '', id, NULL FROM actors ORDER BY shared_inbox DESC",
    id,
  );
  serveCrowd();
  // The next page's message is the last of each send.
  server.faults.transit = (messages) => messages.slice(-1);
  await alice.delete(`/api/v1/statuses/${id}`);
  expect(await server.rows("SELECT DISTINCT kind FROM tasks")).toEqual([{ kind: "deliver" }]);
});

test("a batch that keeps dying is halved until it fits", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "8" } });
  server.mayLogErrors = true;
  await seedFollowers(server, alice, 8);
  const crowd = serveCrowd();
  // As a CPU limit would: an invocation that made more than two deliveries never gets to its write.
  server.faults.db = (_, { fetched }) => fetched.length > 2;
  const costs = await server.measure(() => alice.publish("Hello"));
  expect(
    costs
      .map(({ fetched }) => fetched.length)
      .filter(Boolean)
      .sort(),
  ).toEqual([2, 2, 2, 2, 4, 4, 8]);
  expect(new Set(hostsOf(crowd)).size).toBe(8);
  expect(await server.rows("SELECT * FROM tasks")).toEqual([]);
});

test("a slow batch that dies after letting the queue go on is swept, and then halved", async () => {
  const { server, alice } = await startScene();
  server.mayLogErrors = true;
  await seedFollowers(server, alice, 2);
  const crowd = serveCrowd(() => crowd.requests.length <= 4 && sleep(1500));
  server.faults.db = (_, { fetched }) => fetched.length > 1;
  await alice.publish("Hello");
  expect(crowd.requests).toHaveLength(2);
  advanceClock(2 * MINUTE);
  await server.cron();
  expect([crowd.requests.length, await server.rows("SELECT * FROM tasks")]).toEqual([6, []]);
});

test("a dead letter becomes a listed failure, and is retried", async () => {
  const { server, alice } = await startScene();
  server.mayLogErrors = true;
  await seedFollowers(server, alice, 1);
  const crowd = serveCrowd();
  server.faults.db = (statements) => statements.some((sql) => sql.includes("FROM failing_hosts"));
  await alice.publish("Hello");
  await settle();
  expect((await server.admin.get("/deliveries")).items).toMatchObject([
    { state: "retrying", attempts: 1, last_status: null },
  ]);
  server.faults.db = undefined;
  advanceClock(2 * MINUTE);
  await server.cron();
  expect(hostsOf(crowd)).toEqual([0]);
});

test("the cron removes a finished outbox row, but not one with work left", async () => {
  const { server, alice } = await startScene();
  await seedFollowers(server, alice, 1);
  serveCrowd(
    async (_, request) =>
      (await request.clone().text()).includes("Failing") && new Response(null, { status: 500 }),
  );
  await alice.publish("Done");
  const failing = await alice.publish("Failing");
  server.faults.transit = () => [];
  const waiting = await alice.publish("Waiting");
  await server.cron();
  expect(await server.rows("SELECT topic FROM outbox ORDER BY id")).toEqual([
    { topic: failing.uri },
    { topic: waiting.uri },
  ]);
});
