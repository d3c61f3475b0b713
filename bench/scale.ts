// One account at two sizes, with ten followers behind each inbox.

import { fixed, median, printTable } from "./report.ts";
import { startFedge } from "./subjects.ts";

const SIZES = [10_000, 100_000];
/** The same at either size, so that both are as warm. */
const DELIVERIES = 10_000;
const POSTS = 60;

function startAt(followers, file, inboxes, consumes) {
  const vars = { DELIVERY_BATCH: "25" };
  return startFedge(file, inboxes.urls(followers / 10), { followers, vars, consumes });
}

async function fanOutAt(followers, file, inboxes) {
  const server = await startAt(followers, file, inboxes, true);
  const deliver = async () => {
    for (let done = 0; done < DELIVERIES; done += followers / 10)
      await inboxes.expect(followers / 10, server.publish);
  };
  await deliver();
  const cpu = (await server.cpuOf(deliver)) / DELIVERIES;
  const inspector = await server.inspect();
  const heap = await inspector.peakHeap(deliver);
  await server.stop();
  return [cpu, heap / 2 ** 20];
}

/** With no consumer: locally it shares the request's thread, which on Cloudflare it does not. */
async function answerTimes(file, inboxes) {
  const servers = [];
  for (const followers of SIZES) servers.push(await startAt(followers, file, inboxes, false));
  const times = servers.map(() => []);
  for (let post = 0; post < POSTS; post++) {
    for (const [index, server] of servers.entries()) {
      const started = performance.now();
      await server.publish();
      times[index].push(performance.now() - started);
    }
  }
  await Promise.all(servers.map(({ stop }) => stop()));
  return times.map(median);
}

export async function compareScales(file, inboxes): Promise<void> {
  const answers = await answerTimes(file, inboxes);
  const rows = [];
  for (const [index, followers] of SIZES.entries())
    rows.push([...(await fanOutAt(followers, file, inboxes)), answers[index]]);
  const [small, large] = rows;
  printTable(
    ["followers", "CPU per delivery in ms", "peak heap in MiB", "answer to the author in ms"],
    [
      ...rows.map((row, index) => [SIZES[index], ...row.map(fixed)]),
      ["ratio", ...large.map((value, index) => fixed(value / small[index]))],
    ],
  );
}
