// Any test fails if an invocation passes 50 queries or subrequests. These come closest to a limit.

import { expect, test } from "vitest";
import { PUBLIC } from "../support/peer/index.ts";
import {
  advanceClock,
  mention,
  seedFollowers,
  serveCrowd,
  startScene,
} from "../support/server/index.ts";

const HOUR = 3_600_000;

test("a batch of the largest size fits though every server redirects to five new hosts", async () => {
  const { server, alice } = await startScene({ vars: { DELIVERY_BATCH: "1000", TRACE: "true" } });
  await seedFollowers(server, alice, 20);
  const crowd = serveCrowd(
    (host) => host < 500 && Response.redirect(`https://s${host + 100}.crowd.example/inbox`, 307),
  );
  await alice.publish("Hello");
  const reached = crowd.taken.map(({ host }) => host - 500).sort((a, b) => a - b);
  expect(reached).toEqual([...Array(20).keys()]);
});

test("a Create of five posts for a group fits, and so does its repeat once four are deleted", async () => {
  const { server, alice, bob } = await startScene();
  const group = await server.createAccount("club", { type: "Group" });
  await group.followedBy(bob);
  const parent = await alice.publish("@club Hello");
  const notes = Array.from({ length: 5 }, () =>
    bob.note({ ...mention(group), inReplyTo: parent.uri }),
  );
  const create = bob.activity("Create", notes);
  await server.receive(bob, create);
  await server.receive(
    bob,
    bob.activity(
      "Delete",
      notes.slice(0, 4).map(({ id }) => id),
    ),
  );
  await server.receive(bob, create);
  expect(await server.rows("SELECT uri FROM posts WHERE NOT local")).toEqual([
    { uri: notes[4].id },
  ]);
});

test("the retries of a post share messages, whichever batches they failed in", async () => {
  const { server, alice } = await startScene({ vars: { RETRY_SCHEDULE: "10h" } });
  await seedFollowers(server, alice, 36);
  serveCrowd((host) => host % 6 === 0 && new Response(null, { status: 502 }));
  await alice.publish("Hello");
  const { items } = await server.admin.get("/deliveries");
  const times = items.map(({ next_attempt_at }) => Date.parse(next_attempt_at));
  expect(times).toHaveLength(6);
  expect(Math.max(...times) - Math.min(...times)).toBeLessThan(60_000);
});

test("a server that stays out of reach costs a task one try a round", async () => {
  const { server, peer, alice, bob } = await startScene();
  await alice.follow(bob);
  const note = bob.note();
  const restore = peer.route(note.id, () => new Response(null, { status: 503 }));
  await server.receive(bob, bob.activity("Announce", note.id, { to: [PUBLIC] }));
  advanceClock(HOUR);
  const round = await server.measure(() => server.cron());
  expect(round.map(({ label }) => label)).toEqual(["cron", "queue"]);
  restore();
  advanceClock(HOUR);
  await server.cron();
  expect((await alice.home())[0].reblog.uri).toBe(note.id);
});
