import type { App } from "../app.ts";
import { commit } from "../work/change.ts";
import { exportSpans } from "./otlp.ts";
import { isTraceKept, type RecordedSpan, spansRecorded } from "./spans.ts";

/** Exports an invocation's spans, and keeps them if `keepTrace` was called. Nothing waits for either. */
export function finishTrace(app: App, spans: RecordedSpan[]): void {
  const { trace, otlpEndpoint } = app.config;
  if (otlpEndpoint !== null) app.defer(exportSpans(app, otlpEndpoint, spans));
  if (trace && isTraceKept(app))
    app.defer(commit(app, (change) => change.emit(spansRecorded, spans)));
}
