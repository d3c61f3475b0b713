// `npm run bench`: Fedge against stock Fedify in workerd. docs/costs.md gives the method.
// After `--`: `--rounds N`, `--only PATTERN` for some rows of the first table alone, and `--profiles DIR`,
// which keeps CPU profiles of an unminified build.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { SERVERS, startInboxes, startSenders } from "./remotes.ts";
import { fixed, median, printTable } from "./report.ts";
import { bundle, startRuntime } from "./runtime.ts";
import { compareScales } from "./scale.ts";
import { startBaseline, startFedge } from "./subjects.ts";

const { values: flags } = parseArgs({
  options: {
    rounds: { type: "string", default: "7" },
    profiles: { type: "string" },
    only: { type: "string", default: "" },
  },
});
const WARM_UP_ROUNDS = 5;
const REQUESTS = 100;
const FAN_OUTS = 15;
const DEFAULT_BATCH = 6;

/**
 * A job is `{on, count, prepare}`: `prepare` gives the work of one round, which does `count`
 * operations. Gives each job's CPU per operation, round by round.
 */
async function measure(jobs) {
  const samples = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  const { repeats = 1 } = jobs.fedge;
  for (let round = -WARM_UP_ROUNDS * repeats; round < Number(flags.rounds) * repeats; round++) {
    const entries = Object.entries(jobs);
    for (const [name, { on, count, prepare }] of round % 2 ? entries.reverse() : entries) {
      const cpu = await on.cpuOf(await prepare());
      if (round >= 0) samples[name].push(cpu / count);
    }
  }
  return samples;
}

/** Per invocation, of which a round has `invocations`. */
async function ownShare(name, { on, count, invocations = count, prepare }) {
  const inspector = await on.inspect();
  const work = await prepare();
  const { profile, ownMilliseconds } = await inspector.profile(() => work().then(() => sleep(500)));
  inspector.close();
  if (flags.profiles) {
    mkdirSync(flags.profiles, { recursive: true });
    writeFileSync(
      join(flags.profiles, `${name.replace(/\W+/g, "-")}.cpuprofile`),
      JSON.stringify(profile),
    );
  }
  return ownMilliseconds / invocations;
}

const files = {
  fedge: bundle("src/index.ts", !flags.profiles),
  baseline: bundle("bench/workers/baseline.ts"),
  floor: bundle("bench/workers/floor.ts"),
  bareFloor: bundle("bench/workers/bare-floor.ts"),
};
const inboxes = await startInboxes();
const senders = await startSenders();
const audience = inboxes.urls(SERVERS);
const fedge = await startFedge(files.fedge, audience, { vars: { DELIVERY_BATCH: "25" } });
const fedgeByDefault = await startFedge(files.fedge, audience);
const baseline = await startBaseline(files.baseline, audience);
const floor = await startRuntime(files.floor);
const bareFloor = await startRuntime(files.bareFloor);
const stepped = await startFedge(files.fedge, inboxes.urls(3 * SERVERS), { consumes: false });

const repeated = (on, once) => ({
  on,
  count: REQUESTS,
  prepare: () => async () => {
    for (let done = 0; done < REQUESTS; done++) await once();
  },
});
const getting = (on, path, headers) => repeated(on, () => on.call(path, { headers }));
const delivering = (on, batch, send = () => on.publish()) => ({
  on,
  count: SERVERS,
  invocations: SERVERS / batch,
  // A round is one post, which is too little to warm the code or to even out the noise.
  repeats: 4,
  prepare: () => () => inboxes.expect(SERVERS, send),
});
const receiving = (on) => ({
  on,
  count: REQUESTS,
  async prepare() {
    const requests = await senders.mentions(on.origin, REQUESTS);
    return () => on.receive(requests);
  },
});
const servingActor = (on) => getting(on, "/users/bench", { Accept: "application/activity+json" });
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

console.log(
  `${cpus().length} × ${cpus()[0].model}. CPU of the workerd process in ms, medians of warm rounds.`,
);
const results = {};
for (const [name, jobs] of Object.entries(operations)) {
  if (!new RegExp(flags.only).test(name)) continue;
  console.error(`${Math.round(process.uptime())} s: measuring ${name}`);
  results[name] = await measure(jobs);
}
if ((await fedge.stored()) !== (await baseline.stored()))
  throw new Error("A mention was not stored");

// Last, because an attached profiler slows the isolate.
const rows = [];
for (const [name, { fedge: ours, ...others }] of Object.entries(results)) {
  console.error(`${Math.round(process.uptime())} s: profiling ${name}`);
  const own = [name, fixed(median(ours)), fixed(await ownShare(name, operations[name].fedge))];
  // Round by round, since the machine's speed drifts more between rounds than within one.
  const comparisons = Object.entries(others).map(([other, theirs]) => [
    other,
    fixed(median(theirs)),
    fixed(median(ours.map((cpu, round) => cpu / theirs[round]))),
  ]);
  const [first = ["", "", ""], ...further] = comparisons;
  rows.push([...own, ...first], ...further.map((cells) => ["", "", "", ...cells]));
}
printTable(
  ["operation", "Fedge", "Worker's share of an invocation", "against", "its CPU", "ratio"],
  rows,
);
await Promise.all(
  [fedge, fedgeByDefault, baseline, floor, bareFloor, stepped].map(({ stop }) => stop()),
);

if (flags.only) process.exit();

const startUps = { fedge: [], baseline: [], bareFloor: [] };
for (let round = 0; round < 5; round++) {
  for (const name of Object.keys(startUps)) {
    const runtime = await startRuntime(files[name]);
    startUps[name].push(await runtime.idle());
    await runtime.stop();
  }
}
printTable(
  ["bundle", "KiB", "gzipped", "start-up CPU in ms, less an empty Worker's"],
  ["fedge", "baseline"].map((name) => {
    const code = readFileSync(files[name]);
    return [
      name,
      ...[
        code.length / 1024,
        gzipSync(code).length / 1024,
        median(startUps[name]) - median(startUps.bareFloor),
      ].map(Math.round),
    ];
  }),
);

await compareScales(files.fedge, inboxes);
inboxes.close();
await senders.close();
