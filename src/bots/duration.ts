import { DAY, HOUR, MINUTE } from "../platform/time.ts";

const UNITS: Record<string, number> = { m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };

/** In milliseconds. `what` names the option in the error. */
export function parseDuration(what: string, duration: string): number {
  const [, count, unit = ""] = /^(\d+) ?([mhdw])$/.exec(String(duration).trim()) ?? [];
  const milliseconds = Number(count) * (UNITS[unit] ?? 0);
  if (milliseconds > 0) return milliseconds;
  throw new TypeError(`${what} must be a duration such as "15m", "6h" or "7d", not "${duration}"`);
}
