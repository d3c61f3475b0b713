import { type Attributes, type SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import type { App } from "../app.ts";
import { defineEvent } from "../work/events.ts";

/** A span that has ended, with nothing private left in it. Times are in milliseconds. */
export interface RecordedSpan {
  traceId: string;
  spanId: string;
  parentId: string | null;
  name: string;
  /** The library that made it. */
  scope: string;
  kind: SpanKind;
  start: number;
  end: number;
  attributes: Attributes;
  error: string | null;
}

/** An invocation whose trace is worth keeping has ended. */
export const spansRecorded = defineEvent<RecordedSpan[]>("spans recorded");

const kept = new WeakSet<App>();

/** Most invocations only read. Storing their spans would spend the day's writes for nothing. */
export function keepTrace(app: App): void {
  if (app.config.trace) kept.add(app);
}

export function isTraceKept(app: App): boolean {
  return kept.has(app);
}

/** Whether this invocation is being traced. When it is not, nothing here does any work. */
function isTracing(): boolean {
  return trace.getActiveSpan()?.isRecording() ?? false;
}

export function withSpan<T>(
  name: string,
  attributes: Attributes,
  work: () => Promise<T>,
): Promise<T> {
  if (!isTracing()) return work();
  return trace.getTracer("fedge").startActiveSpan(name, { attributes }, async (span) => {
    try {
      return await work();
    } catch (error) {
      // Its message may quote private text.
      failSpan(error instanceof Error ? error.name : "Error");
      throw error;
    } finally {
      span.end();
    }
  });
}

/** Only attributes whose names start with `fedge.`, and a few standard ones, are kept. */
export function annotateSpan(attributes: Attributes): void {
  trace.getActiveSpan()?.setAttributes(attributes);
}

export function renameSpan(name: string): void {
  trace.getActiveSpan()?.updateName(name);
}

export function failSpan(message: string): void {
  trace.getActiveSpan()?.setStatus({ code: SpanStatusCode.ERROR, message });
}

export function currentTraceId(): string | null {
  return (isTracing() && trace.getActiveSpan()?.spanContext().traceId) || null;
}

/** The W3C header value that continues the present trace. */
export function currentTraceparent(): string | undefined {
  const context = isTracing() ? trace.getActiveSpan()?.spanContext() : undefined;
  return context && `00-${context.traceId}-${context.spanId}-01`;
}

export function parseTraceparent(
  header: string | null | undefined,
): { traceId: string; spanId: string } | null {
  const [, traceId, spanId] =
    /^\w\w-(?!0{32})([0-9a-f]{32})-([0-9a-f]{16})-/.exec(header ?? "") ?? [];
  return traceId && spanId ? { traceId, spanId } : null;
}
