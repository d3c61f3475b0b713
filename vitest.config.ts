import { globSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { cloudflareTest } from "@cloudflare/vitest-pool-workers";
import { build } from "esbuild";
import { defineConfig, type Plugin } from "vitest/config";

/** A test may start this many servers, each with a database, a namespace and a bucket of its own. */
const SERVERS = [0, 1, 2];
const CONSUMER = { maxBatchSize: 1, maxBatchTimeout: 0, maxRetries: 3 };

const BUNDLE = resolve(".wrangler/test/fedge.bundle.js");

/**
 * Gives the tests `fedge` as one file, bundled as Wrangler would. Module by module, workerd takes
 * a quarter of a minute to import it.
 */
const bundledWorker: Plugin = {
  name: "bundled-worker",
  enforce: "pre",
  async resolveId(id) {
    if (id === "fedge/validation") return resolve("src/validation/index.ts");
    if (id !== "fedge") return null;
    bundling ??= build({
      entryPoints: ["src/worker.ts"],
      outfile: BUNDLE,
      bundle: true,
      format: "esm",
      conditions: ["workerd", "worker", "browser"],
      external: ["node:*", "cloudflare:*"],
      loader: { ".sql": "text" },
    });
    await bundling;
    return BUNDLE;
  },
};
let bundling: Promise<unknown> | undefined;

/** workerd cannot read files, so the public test documents are handed to it by name. */
function readCorpus(): Record<string, string> | null {
  const folder = process.env.FEDGE_CORPUS;
  if (!folder) return null;
  const names = globSync("{wire,notify}/**/*.json", { cwd: folder });
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

const shared = { testTimeout: 120_000, hookTimeout: 180_000 };
const oxc = { jsx: { runtime: "automatic", importSource: "hono/jsx" } } as const;

export default defineConfig({
  test: {
    // Vitest leaves a core free, but these tests wait as much as they work.
    maxWorkers: Math.min(availableParallelism(), 4),
    projects: [
      {
        // Pure modules, and end-to-end runs that start the real Worker from outside.
        oxc,
        test: { ...shared, name: "node", include: ["test/**/*.node.test.{ts,tsx}"] },
      },
      {
        oxc,
        plugins: [
          bundledWorker,
          cloudflareTest({
            main: "test/support/server/consumer.ts",
            miniflare: {
              compatibilityDate: "2026-08-01",
              compatibilityFlags: ["nodejs_compat"],
              // Loaded by workerd as it is, without passing through Vite.
              modulesRules: [{ type: "ESModule", include: ["**/*.bundle.js"] }],
              d1Databases: SERVERS.map((slot) => `DB_${slot}`),
              kvNamespaces: SERVERS.map((slot) => `KV_${slot}`),
              r2Buckets: SERVERS.map((slot) => `MEDIA_${slot}`),
              queueProducers: { QUEUE: "fedge", DEAD_LETTERS: "fedge-dead-letters" },
              queueConsumers: {
                fedge: { ...CONSUMER, deadLetterQueue: "fedge-dead-letters" },
                "fedge-dead-letters": CONSUMER,
              },
            },
          }),
        ],
        test: {
          ...shared,
          name: "workerd",
          include: ["test/**/*.test.{ts,tsx}"],
          exclude: ["**/*.node.test.*"],
          provide: { corpus: readCorpus() },
          env: { FEDGE_REQUIRE_ALL: process.env.FEDGE_REQUIRE_ALL ?? "" },
          // Importing the Worker takes seconds, so test files share an isolate.
          isolate: false,
        },
      },
    ],
  },
});
