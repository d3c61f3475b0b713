import type { Attributes, AttributeValue } from "@opentelemetry/api";
import { type App, perIsolate } from "../app.ts";
import { messageOf } from "../errors.ts";
import { log } from "../log/logger.ts";
import { expectOk, guardedFetch } from "../net/fetch.ts";
import { MINUTE, SECOND } from "../time.ts";
import { VERSION } from "../version.ts";
import type { RecordedSpan } from "./spans.ts";

const TIME_LIMIT = 3 * SECOND;
const REST_AFTER_FAILURE = MINUTE;
const STATUS_ERROR = 2;

const collector = perIsolate(() => ({ restsUntil: 0 }));

function anyValue(value: AttributeValue | undefined): object {
  if (typeof value === "boolean") return { boolValue: value };
  if (typeof value !== "number") return { stringValue: String(value) };
  return Number.isInteger(value) ? { intValue: String(value) } : { doubleValue: value };
}

function keyValues(attributes: Attributes): object[] {
  return Object.entries(attributes).map(([key, value]) => ({ key, value: anyValue(value) }));
}

function nanoseconds(time: number): string {
  return `${Math.round(time * 1000)}000`;
}

function toOtlp(span: RecordedSpan): object {
  const { traceId, spanId, name, error } = span;
  return {
    traceId,
    spanId,
    parentSpanId: span.parentId ?? undefined,
    name,
    // OTLP keeps zero for "unspecified".
    kind: span.kind + 1,
    startTimeUnixNano: nanoseconds(span.start),
    endTimeUnixNano: nanoseconds(span.end),
    attributes: keyValues(span.attributes),
    status: error === null ? {} : { code: STATUS_ERROR, message: error },
  };
}

/** Posts spans as OTLP/HTTP JSON. After a failure they are dropped for a minute, so that nothing waits on it. */
export async function exportSpans(
  app: App,
  endpoint: string,
  spans: RecordedSpan[],
): Promise<void> {
  if (Date.now() < collector(app).restsUntil) return;
  const service = {
    "service.name": "fedge",
    "service.version": VERSION,
    "service.instance.id": app.origin,
  };
  const scopeSpans = [...Map.groupBy(spans, ({ scope }) => scope)].map(([name, alike]) => ({
    scope: { name },
    spans: alike.map(toOtlp),
  }));
  const body = JSON.stringify({
    resourceSpans: [{ resource: { attributes: keyValues(service) }, scopeSpans }],
  });
  const url = `${endpoint.replace(/(\/v1\/traces)?\/*$/, "")}/v1/traces`;
  const headers = { ...app.config.otlpHeaders, "Content-Type": "application/json" };
  try {
    expectOk(
      await guardedFetch(app, url, {
        headers,
        body,
        operatorsOwn: true,
        timeLimit: TIME_LIMIT,
        truncate: true,
      }),
    );
  } catch (error) {
    collector(app).restsUntil = Date.now() + REST_AFTER_FAILURE;
    log.warning("Could not export a trace", { cause: messageOf(error) });
  }
}
