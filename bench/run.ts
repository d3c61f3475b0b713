// `npm run bench`: Fedge against stock Fedify in workerd. docs/costs.md gives the method.
// After `--`: `--rounds N`, `--only PATTERN` for some rows of the first table alone, and `--profiles DIR`,
// which keeps CPU profiles of an unminified build.

import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { compareCpu } from "./cpu.ts";
import { startOperations } from "./operations.ts";
import { startInboxes } from "./remotes.ts";
import { bundle } from "./runtime.ts";
import { compareScales } from "./scale.ts";
import { compareStartUps } from "./start-up.ts";

const { values: flags } = parseArgs({
  options: {
    rounds: { type: "string", default: "7" },
    profiles: { type: "string" },
    only: { type: "string", default: "" },
  },
});

const files = {
  fedge: bundle("src/index.ts", !flags.profiles),
  baseline: bundle("bench/workers/baseline.ts"),
  floor: bundle("bench/workers/floor.ts"),
  bareFloor: bundle("bench/workers/bare-floor.ts"),
};
const inboxes = await startInboxes();

console.log(
  `${cpus().length} × ${cpus()[0].model}. CPU of the workerd process in ms, medians of warm rounds.`,
);
const { operations, stop } = await startOperations(files, inboxes);
await compareCpu(operations, flags);
await stop();
if (!flags.only) {
  await compareStartUps(files);
  await compareScales(files.fedge, inboxes);
}
inboxes.close();
