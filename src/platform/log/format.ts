import type { LogRecord } from "@logtape/logtape";
import type { Config } from "../config.ts";

export type Formatter = (record: LogRecord) => string;

function describeErrors(_name: string, value: unknown): unknown {
  return value instanceof Error ? (value.stack ?? String(value)) : value;
}

export function jsonLine(record: LogRecord): string {
  const line = {
    time: new Date(record.timestamp).toISOString(),
    level: record.level,
    logger: record.category.join("."),
    message: record.message.join(""),
    ...record.properties,
  };
  return JSON.stringify(line, describeErrors);
}

let prettyLine: Formatter | undefined;

async function loadPrettyLine(): Promise<Formatter> {
  const { getPrettyFormatter } = await import("@logtape/pretty");
  const pretty = getPrettyFormatter({
    timestamp: "time",
    wordWrap: false,
    align: false,
    colors: false,
  });
  return (record) => {
    const pairs = Object.entries(record.properties).map(
      ([name, value]) => ` ${name}=${JSON.stringify(value, describeErrors)}`,
    );
    return pretty({ ...record, message: [record.message.join("") + pairs.join("")] }).trimEnd();
  };
}

export async function formatterFor(format: Config["logFormat"]): Promise<Formatter> {
  if (format === "json") return jsonLine;
  prettyLine ??= await loadPrettyLine();
  return prettyLine;
}
