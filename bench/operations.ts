// What is measured. An operation has a job for Fedge, and one for each thing it is compared with.
// A job is `{on, count, prepare}`: `prepare` gives the work of one round, which does `count` operations.

import { SERVERS, startSenders } from "./remotes.ts";
import { startRuntime } from "./runtime.ts";
import { startBaseline, startFedge } from "./subjects.ts";

const REQUESTS = 100;
const FAN_OUTS = 15;
const DEFAULT_BATCH = 6;

const repeated = (on, once) => ({
  on,
  count: REQUESTS,
  prepare: () => async () => {
    for (let done = 0; done < REQUESTS; done++) await once();
  },
});
const getting = (on, path, headers) => repeated(on, () => on.call(path, { headers }));
const servingActor = (on) => getting(on, "/users/bench", { Accept: "application/activity+json" });

export async function startOperations(files, inboxes) {
  const senders = await startSenders();
  const audience = inboxes.urls(SERVERS);
  const fedge = await startFedge(files.fedge, audience, { vars: { DELIVERY_BATCH: "25" } });
  const fedgeByDefault = await startFedge(files.fedge, audience);
  const baseline = await startBaseline(files.baseline, audience);
  const floor = await startRuntime(files.floor);
  const bareFloor = await startRuntime(files.bareFloor);
  const stepped = await startFedge(files.fedge, inboxes.urls(3 * SERVERS), { consumes: false });

  const delivering = (on, batch, send = () => on.publish()) => ({
    on,
    count: SERVERS,
    invocations: SERVERS / batch,
    // A round is one post, which is too little to warm the code or to even out the noise.
    repeats: 4,
    prepare: () => () => inboxes.expect(SERVERS, send),
  });
  const receiving = (on, options) => ({
    on,
    count: REQUESTS,
    async prepare() {
      const requests = await senders.mentions(on.origin, REQUESTS, options);
      return () => on.receive(requests);
    },
  });
  const signingAndPosting = (on) =>
    delivering(on, 1, () => {
      const body = JSON.stringify({ inboxes: audience, body: inboxes.state.lastBody });
      return on.call("/", { method: "POST", body });
    });

  const { loner } = fedgeByDefault;
  for (let count = 0; count < 20; count++) await fedgeByDefault.publish(loner);
  const operations = {
    "delivery, batches of 25": {
      fedge: delivering(fedge, 25),
      floor: signingAndPosting(floor),
      "bare floor": signingAndPosting(bareFloor),
      baseline: delivering(baseline, 1),
    },
    "mention received and stored": { fedge: receiving(fedge), baseline: receiving(baseline) },
    "actor document": { fedge: servingActor(fedge), baseline: servingActor(baseline) },
    "delivery, default batches": {
      fedge: delivering(fedgeByDefault, DEFAULT_BATCH),
      baseline: delivering(baseline, 1),
    },
    "mention forwarded, with an LD signature": {
      fedge: receiving(fedgeByDefault, { forwarded: true }),
    },
    "home timeline of 20 posts": {
      fedge: getting(fedgeByDefault, "/api/v1/timelines/home", {
        Authorization: `Bearer ${loner.token}`,
      }),
    },
    "profile page": { fedge: getting(fedgeByDefault, "/@loner", { Accept: "text/html" }) },
    posting: { fedge: repeated(stepped, () => stepped.publish(stepped.loner)) },
    "signing a post, and making 99 batches": {
      fedge: {
        on: stepped,
        count: FAN_OUTS,
        async prepare() {
          const messages = [];
          while (messages.length < FAN_OUTS) messages.push(await stepped.publishAndHold());
          return async () => {
            for (const message of messages) await stepped.consume(message);
          };
        },
      },
    },
    "idle cron tick": { fedge: repeated(fedgeByDefault, fedgeByDefault.cron) },
  };

  async function stop() {
    await Promise.all([fedge.checkAllStored(), fedgeByDefault.checkAllStored()]);
    await Promise.all(
      [fedge, fedgeByDefault, baseline, floor, bareFloor, stepped].map(({ stop }) => stop()),
    );
    await senders.close();
  }
  return { operations, stop };
}
