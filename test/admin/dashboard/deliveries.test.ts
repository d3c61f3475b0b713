import { expect, test } from "vitest";
import { advanceClock, seedFollowers, serveCrowd } from "../../support/server/index.ts";
import { MARKUP, startDashboard } from "./operator.ts";

const PATH = "/admin/deliveries";
const DAY = 24 * 60 * 60 * 1000;

/** Alice has a follower on each of `hosts` servers. Those in `broken` answer with that status. */
async function startCrowd(hosts: number, broken: Record<number, number>) {
  const scene = await startDashboard();
  await seedFollowers(scene.server, scene.alice, hosts);
  const crowd = serveCrowd(
    (host) => broken[host] && new Response(MARKUP, { status: broken[host] }),
  );
  return { ...scene, crowd };
}

test("one screen says where a post did not arrive and why, and retries it", async () => {
  const broken = { 1: 503, 2: 403 };
  const { operator, alice, crowd } = await startCrowd(3, broken);
  await alice.publish("Hello");

  const page = await operator.open(PATH);
  expect(await page.texts(".tile")).toEqual([
    "0 waiting to be sent",
    "1 being retried",
    "1 failed",
  ]);
  expect(await page.texts(".posts .badge")).toEqual(["1 retrying", "1 failed"]);
  expect(await page.texts(".setbacks li")).toEqual([
    `s2.crowd.example HTTP 403 ${MARKUP} Gave up after 1 try`,
    expect.stringContaining(`s1.crowd.example HTTP 503 ${MARKUP} 1 try; the next in `),
  ]);
  expect(await page.texts("#hosts .said")).toEqual([`HTTP 503 ${MARKUP}`, `HTTP 403 ${MARKUP}`]);
  expect(await page.texts("main img")).toEqual([]);

  delete broken[1];
  delete broken[2];
  const after = await operator.press("Retry: Hello");
  expect(await after.text("[role=status]")).toContain("Trying 2 deliveries again");
  expect(await after.texts(".posts .badge")).toEqual(["Delivered"]);
  expect(crowd.taken.map(({ host }) => host).sort()).toEqual([0, 1, 2]);
});

test.each([
  ["Retry: Second", 2],
  ["Retry: s0.crowd.example", 2],
  ["Retry: Create to s0.crowd.example", 1],
  ["Retry everything", 4],
])("the button “%s” retries just its %i", async (label, count) => {
  const { operator, alice, crowd } = await startCrowd(2, { 0: 403, 1: 403 });
  await alice.publish("First");
  await alice.publish("Second");
  await operator.open(PATH);
  const before = crowd.requests.length;
  await operator.press(label);
  expect(crowd.requests.length - before).toBe(count);
});

test("what the queue has not taken yet is waiting, not delivered", async () => {
  const { server, operator, alice, bob } = await startDashboard();
  server.mayLogErrors = true;
  await alice.followedBy(bob);
  server.faults.queue = true;
  await alice.publish("For all");
  await alice.publish(`@${bob.handle} a secret`, { visibility: "direct" });

  const page = await operator.open(PATH);
  expect(await page.texts(".posts bdi")).toEqual(["A direct message", "For all"]);
  expect(await page.texts(".posts .badge")).toEqual(["1 waiting", "1 waiting"]);
  expect(await page.text("#hosts tbody")).toBe("peer.example 1 waiting");
  expect(page.html).not.toContain("a secret");

  delete server.faults.queue;
  advanceClock(3 * 60_000);
  await server.cron();
  expect(await (await operator.open(PATH)).texts(".posts .badge")).toEqual([
    "Delivered",
    "Delivered",
  ]);
});

test("a post that had nobody to go to, or is too old to tell, does not pass for delivered", async () => {
  const { operator, alice, bob } = await startDashboard();
  advanceClock(-31 * DAY);
  await alice.publish("Old");
  advanceClock(31 * DAY);
  await alice.publish("Alone");
  await alice.followedBy(bob);
  expect(await (await operator.open(PATH)).texts(".posts .badge")).toEqual([
    "No audience on other servers",
  ]);
});

test("an edit that fails shows under its post", async () => {
  const broken = {};
  const { operator, alice } = await startCrowd(1, broken);
  const { id } = await alice.publish("Tpyo");
  broken[0] = 422;
  await alice.put(`/api/v1/statuses/${id}`, { status: "Typo" });
  expect(await (await operator.open(PATH)).text(".setbacks")).toContain("(the edit) HTTP 422");
});

test("many failures are summed up, and can be paged and filtered", async () => {
  const broken = Object.fromEntries(Array.from({ length: 30 }, (_, host) => [host, 403]));
  const { operator, alice } = await startCrowd(30, broken);
  await alice.publish("Hello");
  const rows = (page) => page.texts("#failures tbody tr");
  expect(await (await operator.open(PATH)).texts(".setbacks li")).toHaveLength(4);
  expect(await rows(await operator.follow(".setbacks a"))).toHaveLength(25);
  expect(await rows(await operator.follow("#failures [rel=next]"))).toHaveLength(5);
  expect(await rows(await operator.follow("#hosts td a"))).toHaveLength(1);
  expect(await rows(await operator.open(`${PATH}?show=retrying`))).toEqual([]);
});

test("the overview charts activities, and names failing hosts and what is wrong with the server", async () => {
  const { server, operator, alice, bob, peer } = await startDashboard();
  expect(await operator.page.text("[role=status]")).toContain("Healthy");
  await alice.followedBy(bob);
  advanceClock(DAY);
  peer.route("/inbox", () => new Response("Down for repairs", { status: 503 }));
  await alice.publish("Hello");
  server.restart({ ORIGIN: "https://elsewhere.example" });

  const page = await operator.open("/admin");
  expect(await page.text("[role=alert]")).toContain("Set ORIGIN back to https://fedge.example");
  expect(await page.attribute(".tone-success svg[role=img]", "aria-label")).toBe(
    "Out: 2 activities in 30 days, at most 1 in a day, and 1 today",
  );
  expect(await page.texts(".chart rect")).toHaveLength(3);
  expect((await page.texts("details td.end")).slice(0, 4)).toEqual(["0", "1", "1", "1"]);
  expect(await page.text()).toMatch(/Failing hosts.*peer.example.*HTTP 503 Down for repairs/);
});
