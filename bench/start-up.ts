// The second table: each bundle's size, and what it costs to load.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { median, printTable } from "./report.ts";
import { startRuntime } from "./runtime.ts";

export async function compareStartUps(files): Promise<void> {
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
}
