// The real runtime and its queue, which hands over one message at a time.

import { expect, onTestFinished, test } from "vitest";
import { startWorker } from "../support/live.ts";
import { listenPeer } from "../support/peer/listen.ts";

test("the queue goes on while a server keeps a delivery waiting, and its late answer still counts", async () => {
  const [worker, slow, quick] = await Promise.all([startWorker(), listenPeer(), listenPeer()]);
  onTestFinished(() => Promise.all([worker, slow, quick].map((server) => server.close())));
  const { uri } = await worker.createAccount("alice");
  const follow = async (peer) => {
    const actor = await peer.actor("bob");
    await fetch(await actor.request(`${uri}/inbox`, actor.activity("Follow", uri)));
  };
  const patiently = { timeout: 60_000 };
  const answer = Promise.withResolvers();
  let knocks = 0;
  slow.route(
    ({ method }) => method === "POST",
    () => {
      knocks++;
      return answer.promise;
    },
  );

  await follow(slow);
  await expect.poll(() => knocks, patiently).toBe(1);
  await follow(quick);
  await expect.poll(() => quick.receivedOfType("Accept"), patiently).toHaveLength(1);
  answer.resolve(new Response(null, { status: 403 }));
  // Had the queue waited for the time-out, this would be a failure with no status.
  await expect
    .poll(async () => (await worker.admin("GET", "/deliveries")).items, patiently)
    .toMatchObject([{ last_status: 403, attempts: 1 }]);
  expect(knocks).toBe(1);
});
