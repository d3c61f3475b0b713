// Starts a Worker in a workerd process of its own, and reads what that process spends.

import { execFileSync } from "node:child_process";
import { existsSync, globSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unstable_readConfig } from "wrangler";
import { Inspector } from "./inspector.ts";

// The runtime that `npm start` uses, without Wrangler's proxy in front of it.
const { Miniflare, convertV4MiniflareOptions } = createRequire(import.meta.resolve("wrangler"))(
  "miniflare",
);

const CONFIG = unstable_readConfig({ config: "wrangler.toml" });

/** Bundles as `wrangler deploy` does, and gives the file. */
export function bundle(entry: string, minify = true): string {
  const name = basename(entry, ".ts");
  const folder = resolve(".wrangler/bench", name);
  rmSync(folder, { recursive: true, force: true });
  const command = [
    "node_modules/wrangler/bin/wrangler.js",
    "deploy",
    entry,
    "--dry-run",
    `--minify=${minify}`,
    "--outdir",
    folder,
  ];
  execFileSync(process.execPath, command, {
    env: { ...process.env, WRANGLER_SEND_METRICS: "false" },
  });
  return resolve(folder, `${name}.js`);
}

function workerdProcesses(): number[] {
  const listing = execFileSync("ps", ["-Ao", "pid=,ppid=,comm="], { encoding: "utf8" });
  return [...listing.matchAll(/^\s*(\d+)\s+(\d+)\s+.*workerd$/gm)]
    .filter(([, , parent]) => Number(parent) === process.pid)
    .map(([, pid]) => Number(pid));
}

/** In milliseconds, over all of the process's threads. */
function cpuTime(pid: number): number {
  const threads = `/proc/${pid}/task`;
  if (existsSync(`${threads}/${pid}/schedstat`)) {
    const nanoseconds = (thread) =>
      Number.parseInt(readFileSync(`${threads}/${thread}/schedstat`, "utf8"), 10);
    return readdirSync(threads).reduce((sum, thread) => sum + nanoseconds(thread), 0) / 1e6;
  }
  const clock = execFileSync("ps", ["-o", "cputime=", "-p", String(pid)], { encoding: "utf8" });
  return clock.split(":").reduce((seconds, part) => seconds * 60 + Number(part), 0) * 1000;
}

export async function startRuntime(
  file: string,
  { vars = {}, maxBatchSize = 1, storage = undefined, consumes = true } = {},
) {
  const others = workerdProcesses();
  const migrations = globSync(join(dirname(file), "*.sql"));
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      name: "measured",
      modulesRoot: dirname(file),
      modules: [
        { type: "ESModule", path: file },
        ...migrations.map((path) => ({ type: "Text", path })),
      ],
      compatibilityDate: CONFIG.compatibility_date,
      compatibilityFlags: CONFIG.compatibility_flags,
      cf: false,
      resourcePersistencePath: storage,
      unsafeTriggerHandlers: true,
      inspectorPort: 0,
      bindings: vars,
      kvNamespaces: ["KV"],
      d1Databases: ["DB"],
      queueProducers: { QUEUE: "jobs", DEAD_LETTERS: "dead-letters" },
      queueConsumers: consumes ? { jobs: { maxBatchSize, maxBatchTimeout: 0 } } : {},
      handleStructuredLogs: ({ level, message }) =>
        (level === "error" || message.includes('"warning"')) && console.error(message),
    }),
  );
  const { origin } = await miniflare.ready;
  const pid = workerdProcesses().find((each) => !others.includes(each));
  let inspector: Inspector | undefined;

  /** Waits until the process has all but stopped working, so that nothing is billed to the next round. */
  async function idle(): Promise<number> {
    for (let before = cpuTime(pid); ; ) {
      await sleep(60);
      const now = cpuTime(pid);
      if (now - before < 1) return now;
      before = now;
    }
  }

  return {
    origin,
    idle,
    database: () => miniflare.getD1Database("DB"),
    /** Always the same one: Miniflare turns a client away until it has seen the last one leave. */
    inspect: async () =>
      (inspector ??= await Inspector.connect(await miniflare.getInspectorURL(), "measured")),
    cron: () => fetch(`${origin}/cdn-cgi/local/scheduled`).then((response) => response.text()),
    /** Hands the Worker one queue message. For a runtime that `consumes` none by itself. */
    consume: async (body) =>
      (await miniflare.getWorker()).queue("jobs", [
        { id: "1", timestamp: new Date(), attempts: 1, body },
      ]),
    stop: () => miniflare.dispose(),
    async kill(): Promise<void> {
      process.kill(pid, "SIGKILL");
      await miniflare.dispose();
    },

    /** Must succeed. Gives the body. */
    async call(input: string | Request, init?: RequestInit): Promise<string> {
      const response = await fetch(typeof input === "string" ? origin + input : input, init);
      const text = await response.text();
      if (!response.ok) throw new Error(`${response.url} answered ${response.status}: ${text}`);
      return text;
    },

    /** The CPU that the process spends on `work`, and on all that follows from it. */
    async cpuOf(work: () => Promise<unknown>): Promise<number> {
      const before = await idle();
      await work();
      return (await idle()) - before;
    },
  };
}
