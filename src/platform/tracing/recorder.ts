// Loaded only when tracing is on, so that the SDK costs nothing otherwise.

import {
  type Attributes,
  type Context,
  context,
  createContextKey,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  TraceFlags,
  trace,
} from "@opentelemetry/api";
import {
  BasicTracerProvider,
  type ReadableSpan,
  SamplingDecision,
} from "@opentelemetry/sdk-trace-base";
import { createContextManager } from "./context-manager.ts";
import { parseTraceparent, type RecordedSpan } from "./spans.ts";

const SPANS_PER_INVOCATION = 500;
const RECORDING = createContextKey("fedge recording");

/** Fedify's spans hold headers, signatures and, in their events, whole activities. Only these are kept. */
const SAFE_ATTRIBUTE =
  /^(fedge\.|url\.path$|http\.(request\.method|response\.status_code)$)|\.(id|type|key_id|algorithm|identifier|verified|failure_reason)$/;

function milliseconds([seconds, nanoseconds]: [number, number]): number {
  return seconds * 1e3 + nanoseconds / 1e6;
}

function toRecord(span: ReadableSpan): RecordedSpan {
  const { traceId, spanId } = span.spanContext();
  const scope = span.instrumentationScope.name;
  const attributes = Object.entries(span.attributes).filter(([name]) => SAFE_ATTRIBUTE.test(name));
  // Another library's error message may quote what it failed on.
  const error = (scope === "fedge" && span.status.message) || "Failed";
  return {
    traceId,
    spanId,
    parentId: span.parentSpanContext?.spanId ?? null,
    name: span.name,
    scope,
    kind: span.kind,
    start: milliseconds(span.startTime),
    end: milliseconds(span.endTime),
    attributes: Object.fromEntries(attributes) as Attributes,
    error: span.status.code === SpanStatusCode.ERROR ? error : null,
  };
}

let isInstalled = false;

/** The provider is global, as Fedify expects, but each span goes to the invocation that started it. */
function install(): void {
  const homes = new WeakMap<object, RecordedSpan[]>();
  const recordingOf = (parent: Context): RecordedSpan[] | undefined =>
    parent.getValue(RECORDING) as RecordedSpan[] | undefined;
  context.setGlobalContextManager(createContextManager());
  trace.setGlobalTracerProvider(
    new BasicTracerProvider({
      sampler: {
        shouldSample: (parent) => ({
          decision: recordingOf(parent)
            ? SamplingDecision.RECORD_AND_SAMPLED
            : SamplingDecision.NOT_RECORD,
        }),
      },
      spanProcessors: [
        {
          onStart: (span, parent) => void homes.set(span, recordingOf(parent) ?? []),
          onEnd(span) {
            const spans = homes.get(span);
            // The root ends last, and is kept however many came before it.
            const isRoot =
              span.instrumentationScope.name === "fedge" && span.kind !== SpanKind.INTERNAL;
            if (spans && (isRoot || spans.length < SPANS_PER_INVOCATION))
              spans.push(toRecord(span));
          },
          forceFlush: () => Promise.resolve(),
          shutdown: () => Promise.resolve(),
        },
      ],
    }),
  );
  isInstalled = true;
}

export interface Recording {
  traceId: string;
  /** Filled as spans end. */
  spans: RecordedSpan[];
  /** Runs `work` under the invocation's root span, and then ends that. */
  run<T>(work: () => Promise<T>): Promise<T>;
}

export function startRecording(
  name: string,
  isRequest: boolean,
  traceparent: string | undefined,
): Recording {
  if (!isInstalled) install();
  const spans: RecordedSpan[] = [];
  const remote = parseTraceparent(traceparent);
  let parent = ROOT_CONTEXT.setValue(RECORDING, spans);
  if (remote)
    parent = trace.setSpanContext(parent, {
      ...remote,
      traceFlags: TraceFlags.SAMPLED,
      isRemote: true,
    });
  const kind = isRequest ? SpanKind.SERVER : SpanKind.CONSUMER;
  const root: Span = trace.getTracer("fedge").startSpan(name, { kind }, parent);
  return {
    traceId: root.spanContext().traceId,
    spans,
    run: (work) => context.with(trace.setSpan(parent, root), work).finally(() => root.end()),
  };
}
