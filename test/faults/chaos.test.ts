// Each of these ends with every acknowledged post at every live inbox, and every acknowledged
// activity stored once.

import { expect, test } from "vitest";
import {
  advanceClock,
  mention,
  seedFollowers,
  serveCrowd,
  settle,
  startScene,
} from "../support/server/index.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** Mulberry32. */
function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

async function letPass(server, duration: number, step: number): Promise<void> {
  for (let passed = 0; passed < duration; passed += step) {
    advanceClock(step);
    await server.cron();
  }
}

function missing(crowd, uris: string[], hosts: number[]): string[] {
  const arrived = new Set(
    crowd.taken.map(({ host, activity }) => `${activity.object.id} at ${host}`),
  );
  return uris
    .flatMap((uri) => hosts.map((host) => `${uri} at ${host}`))
    .filter((pair) => !arrived.has(pair));
}

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

test.each([1, 2, 3])(
  "nothing acknowledged is lost while the queue, KV and D1 misbehave (seed %i)",
  async (seed) => {
    const random = seeded(seed);
    const { server, alice, bob } = await startScene();
    server.mayLogErrors = true;
    await seedFollowers(server, alice, 20);
    const crowd = serveCrowd(() => random() < 0.2 && new Response(null, { status: 500 }));
    const posted = [];
    const taken = [];

    for (let step = 0; step < 12; step++) {
      const dbFailure = [0, 0.15, 1][step % 4] ?? 0;
      Object.assign(server.faults, {
        db: () => random() < dbFailure,
        // The write goes through, and only its answer is lost.
        dbAnswer: () => random() < dbFailure / 2,
        kv: random() < 0.5,
        queue: random() < 0.25,
        transit: (messages) =>
          messages
            .flatMap((message) => Array(Math.floor(random() * 3)).fill(message))
            .map((message) => ({ message, rank: random() }))
            .sort((a, b) => a.rank - b.rank)
            .map(({ message }) => message),
      });
      if (random() < 0.3) server.restart();

      const answer = await alice.request("POST", "/api/v1/statuses", { status: `Post ${step}` });
      expect([200, 503]).toContain(answer.status);
      if (answer.ok) posted.push((await answer.json()).uri);
      const create = bob.activity("Create", bob.note(mention(alice)));
      for (const _ of ["first", "again"]) {
        const { status } = await server.fetch(await bob.request(server.inbox, create));
        expect([202, 503]).toContain(status);
        if (status === 202) taken.push(create.object.id);
      }
      await settle();
      await letPass(server, 3 * MINUTE, 3 * MINUTE);
    }

    for (const fault of Object.keys(server.faults)) server.faults[fault] = undefined;
    await letPass(server, 4 * HOUR, HOUR);
    await letPass(server, 120 * HOUR, 15 * HOUR);
    expect(posted.length).toBeGreaterThan(4);
    expect(missing(crowd, posted, upTo(20))).toEqual([]);
    const stored = (await alice.notifications()).map(({ status }) => status.uri);
    expect(stored).toEqual(expect.arrayContaining(taken));
    expect(new Set(stored).size).toBe(stored.length);
    expect(await server.rows("SELECT * FROM tasks")).toEqual([]);
  },
);

test("while KV is down, a stranger is let in and answered at once, whichever signature it takes", async () => {
  const { server, peer, alice, bob } = await startScene();
  server.faults.kv = true;
  peer.accepts = ["rfc9421"];
  await alice.followedBy(bob);
  await alice.publish("Hello");
  expect(peer.received.map(({ activity }) => activity.type)).toEqual(["Accept", "Create"]);
  expect(server.logs.map(({ message }) => message)).toContain("KV failed; going on without it");
});

test("with half of the servers dead for a day, the others are not kept waiting and all catch up", async () => {
  const { server, alice } = await startScene();
  await seedFollowers(server, alice, 24);
  const failures = [
    () => Promise.reject(new TypeError("Connection reset")),
    () => new Response(null, { status: 429, headers: { "Retry-After": "3600" } }),
    () => new Response("x".repeat(5_000_000), { status: 500 }),
    (request) => Response.redirect(request.url, 308),
  ];
  let isOutage = true;
  const crowd = serveCrowd(
    (host, request) => isOutage && host % 2 === 1 && failures[(host >> 1) % 4](request),
  );
  const alive = upTo(24).filter((host) => host % 2 === 0);

  const posted = [];
  for (let post = 0; post < 6; post++) {
    posted.push((await alice.publish(`Post ${post}`)).uri);
    expect(missing(crowd, posted, alive)).toEqual([]);
    await letPass(server, 4 * HOUR, HOUR);
  }
  isOutage = false;
  await letPass(server, 32 * HOUR, 4 * HOUR);
  expect(missing(crowd, posted, upTo(24))).toEqual([]);
  expect(crowd.taken).toHaveLength(6 * 24);
  expect((await server.admin.get("/deliveries")).items).toEqual([]);
});

test("the same post, received or sent fifty times at once, is stored once", async () => {
  const { server, peer, alice, bob } = await startScene();
  await alice.followedBy(bob);
  const fifty = (send) => Promise.all(Array.from({ length: 50 }, send));
  const create = bob.activity("Create", bob.note(mention(alice)));
  await fifty(() => server.receive(bob, create));
  const statuses = await fifty(() =>
    alice.post("/api/v1/statuses", { status: "Once" }, { "Idempotency-Key": "once" }),
  );

  expect((await alice.notifications()).map(({ type }) => type)).toEqual(["mention", "follow"]);
  expect(new Set(statuses.map(({ id }) => id)).size).toBe(1);
  expect(await server.rows("SELECT count(*) AS posts FROM posts")).toEqual([{ posts: 2 }]);
  expect(peer.receivedOfType("Create")).toHaveLength(1);
});

test("an activity that loses every race is refused, never acknowledged and dropped", async () => {
  const { server, alice, bob } = await startScene();
  const note = bob.note({
    ...mention(alice),
    published: new Date(Date.now() - HOUR).toISOString(),
  });
  await server.receive(bob, bob.activity("Create", note));
  // Each of these changes only the time of the last edit, so each commit voids all the others.
  const times = upTo(30).map((second) => Date.now() - MINUTE + 1000 * second);
  const requests = await Promise.all(
    times.map((time) => {
      const edit = { ...note, updated: new Date(time).toISOString() };
      return bob.request(`${server.origin}/inbox`, bob.activity("Update", edit));
    }),
  );
  const answers = await Promise.all(requests.map((request) => server.fetch(request)));

  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([202, 503]));
  expect(await server.rows("SELECT edited_at FROM posts WHERE uri = ?", note.id)).toEqual([
    { edited_at: times.findLast((_, index) => answers[index].status === 202) },
  ]);
});

test("a repeat is not taken for a lost race, though its rows get new ids at every try", async () => {
  const { server, bob } = await startScene();
  const group = await server.createAccount("club", { type: "Group" });
  await group.followedBy(bob);
  const note = bob.note(mention(group));
  await server.receive(bob, bob.activity("Delete", note.id));
  const late = await server.fetch(
    await bob.request(`${server.origin}/inbox`, bob.activity("Create", note)),
  );
  expect([late.status, await server.rows("SELECT uri FROM posts")]).toEqual([202, []]);
});
