import { activityReceived } from "../accounts/arrival.ts";
import { messageQueued } from "../delivery/events.ts";
import { spansRecorded } from "../platform/tracing/spans.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { traceOutbound } from "./activities.ts";
import { countActivity } from "./counts.ts";
import { keepSpans, sweepTraces } from "./traces.ts";

export const traces: Feature = {
  listeners: [
    on(spansRecorded, keepSpans),
    on(messageQueued, traceOutbound),
    on(messageQueued, (change) => countActivity(change, "outbound")),
    on(activityReceived, (change) => countActivity(change, "inbound")),
  ],
  sweeps: [sweepTraces],
};
