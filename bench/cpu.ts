// The first table: CPU per operation.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fixed, median, printTable } from "./report.ts";

const WARM_UP_ROUNDS = 5;
const PROFILES = 3;

/** Each job's CPU per operation, round by round. */
async function measure(jobs, rounds: number) {
  const samples = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  const { repeats = 1 } = jobs.fedge;
  for (let round = -WARM_UP_ROUNDS * repeats; round < rounds * repeats; round++) {
    const entries = Object.entries(jobs);
    for (const [name, { on, count, prepare }] of round % 2 ? entries.reverse() : entries) {
      const cpu = await on.cpuOf(await prepare());
      if (round >= 0) samples[name].push(cpu / count);
    }
  }
  return samples;
}

/** Per invocation, of which a round has `invocations`. The last profile is written to `file`, if given. */
async function ownShare({ on, count, invocations = count, prepare }, file?: string) {
  const inspector = await on.inspect();
  const shares = [];
  while (shares.length < PROFILES) {
    const work = await prepare();
    const { profile, ownMilliseconds } = await inspector.profile(() =>
      work().then(() => sleep(500)),
    );
    shares.push(ownMilliseconds / invocations);
    if (file) writeFileSync(file, JSON.stringify(profile));
  }
  return median(shares);
}

/** Round by round, since the machine's speed drifts more between rounds than within one. */
function comparisons({ fedge, ...others }) {
  return Object.entries(others).map(([name, theirs]) => [
    name,
    fixed(median(theirs)),
    fixed(median(fedge.map((cpu, round) => cpu / theirs[round]))),
  ]);
}

function progress(step: string): void {
  console.error(`${Math.round(process.uptime())} s: ${step}`);
}

export async function compareCpu(operations, { rounds, only, profiles }): Promise<void> {
  const results = new Map();
  for (const [name, jobs] of Object.entries(operations)) {
    if (!new RegExp(only).test(name)) continue;
    progress(`measuring ${name}`);
    results.set(name, await measure(jobs, Number(rounds)));
  }

  // Last, because an attached profiler slows the isolate.
  if (profiles) mkdirSync(profiles, { recursive: true });
  const rows = [];
  for (const [name, samples] of results) {
    progress(`profiling ${name}`);
    const file = profiles && join(profiles, `${name.replace(/\W+/g, "-")}.cpuprofile`);
    const share = await ownShare(operations[name].fedge, file);
    const [first = ["", "", ""], ...further] = comparisons(samples);
    rows.push([name, fixed(median(samples.fedge)), fixed(share), ...first]);
    rows.push(...further.map((cells) => ["", "", "", ...cells]));
  }
  printTable(
    ["operation", "Fedge", "Worker's share of an invocation", "against", "its CPU", "ratio"],
    rows,
  );
}
