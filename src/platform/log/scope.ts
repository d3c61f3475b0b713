import { AsyncLocalStorage } from "node:async_hooks";
import {
  compareLogLevel,
  configureSync,
  fingersCrossed,
  getConfig,
  type LogRecord,
  type Sink,
  withConfig,
} from "@logtape/logtape";
import { redactByField } from "@logtape/redaction";
import type { Config } from "../config.ts";
import { type Formatter, formatterFor, jsonLine } from "./format.ts";

const SECRET_FIELDS = [/token|secret|password|authorization|cookie|private|^(body|content|text)$/i];

/** Fedify's records carry whole activities, so only these of their fields are kept. */
const SAFE_FEDIFY_FIELDS = ["keyId", "activityId", "status", "method"];

function withoutContent(record: LogRecord): LogRecord {
  const fields = SAFE_FEDIFY_FIELDS.filter((name) => name in record.properties);
  const template = String(record.rawMessage);
  return {
    category: record.category,
    timestamp: record.timestamp,
    // Fedify reports an unknown name or a bad signature as an error. To us they are detail.
    level: "debug",
    rawMessage: template,
    message: [template],
    properties: Object.fromEntries(fields.map((name) => [name, record.properties[name]])),
  };
}

function redacted(sink: Sink): Sink {
  return redactByField(sink, { fieldPatterns: SECRET_FIELDS, action: () => "[redacted]" });
}

function print(record: LogRecord, format: Formatter): void {
  if (compareLogLevel(record.level, "error") >= 0) console.error(format(record));
  else console.log(format(record));
}

/** Once per isolate: configuring again throws, or closes the sinks of other requests. */
function configureIsolate(): void {
  if (getConfig() !== null) return;
  configureSync({
    contextLocalStorage: new AsyncLocalStorage(),
    sinks: { console: redacted((record) => print(record, jsonLine)) },
    loggers: [
      { category: "fedge", sinks: ["console"], lowestLevel: "warning" },
      { category: ["logtape", "meta"], sinks: ["console"], lowestLevel: "error" },
    ],
  });
}

/**
 * Runs one invocation with a log buffer of its own, and resolves once that has been disposed of,
 * which writes it out. Every line gets `fields` as they stand by then.
 * Debug lines are written only if an error is logged too, or `LOG_LEVEL` asks for them.
 */
export async function withLogBuffer(
  { logLevel, logFormat }: Config,
  fields: Record<string, string>,
  work: () => Promise<void>,
): Promise<void> {
  configureIsolate();
  const records: LogRecord[] = [];
  const keep = redacted((record) => records.push(record));
  const heldBack = fingersCrossed(keep, { maxBufferSize: 100 });

  const route = (record: LogRecord): void => {
    const wanted = compareLogLevel(record.level, logLevel) >= 0;
    if (wanted && compareLogLevel(record.level, "error") < 0) keep(record);
    else if (logLevel !== "fatal" || wanted) heldBack(record);
  };
  const dispose = async (): Promise<void> => {
    const format = await formatterFor(logFormat);
    for (const record of records) {
      print({ ...record, properties: { ...record.properties, ...fields } }, format);
    }
  };

  await withConfig(
    {
      sinks: {
        fedge: Object.assign(route, { [Symbol.asyncDispose]: dispose }),
        fedify: (record: LogRecord) => route(withoutContent(record)),
      },
      loggers: [
        { category: "fedge", sinks: ["fedge"], lowestLevel: "debug" },
        { category: "fedify", sinks: ["fedify"], lowestLevel: "debug" },
      ],
    },
    work,
  );
}
