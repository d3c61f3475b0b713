import type { Feature } from "../platform/work/feature.ts";
import { deliver } from "./deliver.ts";
import { fanOut } from "./fan-out.ts";
import { sweepOutbox } from "./outbox.ts";
import { retryDue, sweepRetries } from "./retries.ts";

export const delivery: Feature = {
  tasks: [fanOut, deliver, retryDue],
  sweeps: [sweepRetries, sweepOutbox],
};
