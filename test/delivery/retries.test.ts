import { expect, test } from "vitest";
import { advanceClock, seedFollowers, serveCrowd, startScene } from "../support/server/index.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const answer = (status, init = {}) => new Response("Not today", { status, ...init });

async function scene(vars, followers, respond) {
  const cast = await startScene({ vars });
  const { server } = cast;
  await seedFollowers(server, cast.alice, followers);
  return {
    ...cast,
    crowd: serveCrowd(respond),
    listed: async () =>
      (await server.admin.get("/deliveries")).items.sort((a, b) => a.inbox.localeCompare(b.inbox)),
    after(milliseconds) {
      advanceClock(milliseconds);
      return server.cron();
    },
  };
}

test("a failure follows the schedule, stays listed when it gives up, and can be retried by hand", async () => {
  let isUp = false;
  const { server, alice, crowd, listed, after } = await scene(
    { RETRY_SCHEDULE: "10m, 1H" },
    1,
    () => !isUp && answer(500),
  );
  const status = await alice.publish("Hello");
  const [first] = await listed();
  expect(first).toMatchObject({
    inbox: "https://s0.crowd.example/inbox",
    activity: `${status.uri}/activity`,
    state: "retrying",
    attempts: 1,
    last_status: 500,
    last_error: "Not today",
  });
  expect(Date.parse(first.next_attempt_at) - Date.parse(status.created_at)).toBeGreaterThanOrEqual(
    10 * MINUTE,
  );
  expect(Date.parse(first.next_attempt_at) - Date.now()).toBeLessThanOrEqual(12 * MINUTE);

  const attempts = [];
  for (const wait of [8 * MINUTE, 4 * MINUTE, 55 * MINUTE, 18 * MINUTE, 48 * HOUR]) {
    await after(wait);
    attempts.push(crowd.requests.length);
  }
  expect(attempts).toEqual([1, 2, 2, 3, 3]);
  expect(await listed()).toMatchObject([
    { id: first.id, state: "failed", attempts: 3, next_attempt_at: null },
  ]);

  isUp = true;
  expect(await server.admin.post("/deliveries/retry", { ids: ["1"] })).toEqual({ retried: 0 });
  expect(await server.admin.post("/deliveries/retry")).toEqual({ retried: 1 });
  expect(crowd.taken).toHaveLength(1);
  expect(await listed()).toEqual([]);
});

test("a wait of seconds needs no cron", async () => {
  let failures = 2;
  const { alice, crowd, listed } = await scene(
    { RETRY_SCHEDULE: "1s,1s,1s" },
    1,
    () => failures-- > 0 && answer(503),
  );
  await alice.publish("Hello");
  await expect.poll(() => crowd.taken.length, { timeout: 60_000 }).toBe(1);
  await expect.poll(listed, { timeout: 60_000 }).toEqual([]);
  expect(crowd.requests).toHaveLength(3);
});

test("a 4xx ends at once, but for 401, 408 and 429", async () => {
  const statuses = [400, 401, 403, 404, 408, 422, 429, 502];
  const { alice, listed } = await scene({}, statuses.length, (host) => answer(statuses[host]));
  await alice.publish("Hello");
  const retried = (await listed()).filter(({ state }) => state === "retrying");
  expect(retried.map(({ last_status }) => last_status)).toEqual([401, 408, 429, 502]);
  expect(await listed()).toHaveLength(statuses.length);
});

test("a status counts though its body breaks off", async () => {
  const broken = () =>
    new ReadableStream({ pull: (controller) => controller.error(new Error("Reset")) });
  const { alice, listed } = await scene({}, 1, () => new Response(broken(), { status: 410 }));
  await alice.publish("Hello");
  expect(await listed()).toMatchObject([{ state: "failed", last_status: 410 }]);
});

test("Retry-After is honoured, in seconds and as a date", async () => {
  const values = () => ["7200", new Date(Date.now() + 2 * HOUR).toUTCString()];
  let isBusy = true;
  const { alice, crowd, after } = await scene(
    {},
    2,
    (host) => isBusy && answer(429, { headers: { "Retry-After": values()[host] } }),
  );
  await alice.publish("Hello");
  isBusy = false;
  await after(115 * MINUTE);
  expect(crowd.taken).toEqual([]);
  await after(6 * MINUTE);
  expect(crowd.taken).toHaveLength(2);
});

test("a peer that hangs, resets, talks for ever or redirects in circles holds nobody else up", async () => {
  const endless = () =>
    new ReadableStream({
      pull: (controller) => controller.enqueue(new Uint8Array(4096).fill(120)),
    });
  const manners = [
    () => new Promise(() => {}),
    () => Promise.reject(new TypeError("Connection reset")),
    () => new Response(endless(), { status: 500 }),
    (request) => Response.redirect(request.url, 307),
    () => undefined,
    // Its status says that it has the post, so the body that never comes is not waited for.
    () => new Response(new ReadableStream(), { status: 202 }),
  ];
  const { alice, crowd, listed } = await scene({}, manners.length, (host, request) =>
    manners[host](request),
  );
  await alice.publish("Hello");
  expect(crowd.taken).toMatchObject([{ host: 4 }]);
  expect((await listed()).map(({ state, last_error }) => [state, last_error])).toEqual([
    ["retrying", expect.stringContaining("no answer in 10 s")],
    ["retrying", expect.stringContaining("Connection reset")],
    ["retrying", "x".repeat(300)],
    ["retrying", expect.stringContaining("redirects more than 5 times")],
  ]);
});

test("a host that keeps failing is probed, and gets everything once it is back", async () => {
  let isUp = false;
  const { alice, crowd, after } = await scene({}, 2, (host) => host === 0 && !isUp && answer(502));
  for (let index = 0; index < 20; index++)
    await alice.publish(`Post ${index}`, { visibility: "private" });
  const knocks = () => crowd.requests.filter((host) => host === 0).length;
  expect(knocks()).toBeLessThanOrEqual(7);
  expect(crowd.taken).toHaveLength(20);

  const before = knocks();
  await after(2 * MINUTE);
  expect(knocks()).toBe(before + 1);
  isUp = true;
  await after(15 * MINUTE);
  await after(MINUTE);
  expect(crowd.taken).toHaveLength(40);
});

test("failed batches that overlap each count against their host", async () => {
  const everyKnock = Promise.withResolvers();
  const { server, alice, crowd } = await scene({}, 1, () => {
    if (crowd.requests.length === 5) everyKnock.resolve(undefined);
    return everyKnock.promise.then(() => answer(502));
  });
  const waiting = server.holdMessages("deliver");
  for (let index = 0; index < 5; index++) await alice.publish(`Post ${index}`);
  await Promise.all(waiting.takeAll().map((body) => server.handOver(body)));
  await alice.publish("Held back");
  expect(crowd.requests).toHaveLength(5);
});

test("the dead letter of a retry that an admin's has overtaken brings nothing back", async () => {
  let isUp = false;
  const { server, alice, crowd, listed, after } = await scene({}, 1, () => !isUp && answer(500));
  server.mayLogErrors = true;
  await alice.publish("Hello");
  const waiting = server.holdMessages("deliver");
  await after(2 * MINUTE);
  const [overtaken] = waiting.takeAll();
  isUp = true;
  await server.admin.post("/deliveries/retry");
  await server.handOver(overtaken, "fedge-dead-letters");
  expect([crowd.taken.length, await listed()]).toEqual([1, []]);
});

test("a retry that fails while the sweep is picking up its row is not stranded", async () => {
  let isUp = false;
  const { server, alice, crowd, after } = await scene({}, 1, () => !isUp && answer(500));
  await alice.publish("Hello");
  const waiting = server.holdMessages("deliver");
  await after(2 * MINUTE);
  const [underWay] = waiting.takeAll();
  server.faults.dbDelay = (statements) => {
    if (!statements.some((sql) => sql.includes("SET queued = 1"))) return;
    server.faults.dbDelay = undefined;
    return server.handOver(underWay);
  };
  // The admin's retry makes the row due again while that task still has it.
  server.faults.transit = () => [];
  await server.admin.post("/deliveries/retry");
  server.faults.transit = undefined;
  await server.cron();
  isUp = true;
  await after(HOUR);
  expect(crowd.taken).toHaveLength(1);
});

test("a host's recovery does not cut short a wait that it asked for", async () => {
  let isUp = false;
  const busy = () => !isUp && answer(503, { headers: { "Retry-After": "7200" } });
  const { alice, crowd, after } = await scene({}, 1, busy);
  for (let index = 0; index < 5; index++) await alice.publish(`Post ${index}`);
  isUp = true;
  await after(5 * MINUTE);
  await alice.publish("The probe");
  await after(MINUTE);
  expect(crowd.taken).toHaveLength(1);
  await after(2 * HOUR);
  expect(crowd.taken).toHaveLength(6);
});

test("after a 410 the followers behind that inbox rest, until one is heard from", async () => {
  const { server, peer, alice, bob } = await startScene();
  await alice.followedBy(bob);
  await alice.followedBy(await peer.actor("carol"));
  const followers = async () => (await server.document(`${alice.uri}/followers`)).totalItems;
  const restore = peer.route(peer.sharedInbox, () => answer(410));
  await alice.publish("One");
  restore();
  await alice.publish("Two");
  expect([await followers(), peer.receivedOfType("Create").length]).toEqual([0, 0]);

  await server.receive(bob, bob.activity("Create", bob.note()));
  await alice.publish("Three");
  expect([await followers(), peer.receivedOfType("Create").length]).toEqual([2, 1]);
});

test("a Create that is waiting for a retry never arrives after its Delete", async () => {
  let isUp = false;
  const { server, alice, crowd, after } = await scene({}, 1, () => !isUp && answer(500));
  const { id } = await alice.publish("Regretted");
  await alice.put(`/api/v1/statuses/${id}`, { status: "Still regretted" });
  isUp = true;
  await alice.delete(`/api/v1/statuses/${id}`);
  await after(HOUR);
  await server.admin.post("/deliveries/retry");
  expect(crowd.taken.map(({ activity }) => activity.type)).toEqual(["Delete"]);
});

test("a peer that takes only RFC 9421 is knocked at twice once, and then remembered", async () => {
  const { server, peer, alice, bob } = await startScene();
  peer.accepts = ["rfc9421"];
  await alice.followedBy(bob);
  server.restart();
  await alice.publish("Hello");
  expect(peer.received.map(({ scheme }) => scheme)).toEqual(["rfc9421", "rfc9421"]);
  expect(peer.rejected).toHaveLength(1);
  expect(server.costs.reduce((sum, { kvWrites }) => sum + kvWrites, 0)).toBe(1);
});

test("the list of deliveries is paged", async () => {
  const { server, alice } = await scene({}, 5, () => answer(403));
  await alice.publish("Hello");
  const first = await server.admin.get("/deliveries?limit=3");
  const second = await server.admin.get(first.next);
  expect(new Set([...first.items, ...second.items].map(({ inbox }) => inbox)).size).toBe(5);
  expect(second.next).toBeNull();
});
