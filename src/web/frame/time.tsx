import type { JSX } from "hono/jsx/jsx-runtime";
import { DAY, HOUR, MINUTE } from "../../platform/time.ts";

interface TimeProps {
  /** A number is milliseconds since 1970. What is not a date shows nothing. */
  value: Date | number | string;
  /** "5 Mar 2026, 14:07 UTC" (the default), "5 Mar 2026", or within a week "3 hours ago". */
  format?: "datetime" | "date" | "relative";
  now?: number;
}

/** In UTC, since a page without script cannot know the reader's zone. */
export function Time({ value, format = "datetime", now }: TimeProps): JSX.Element | null {
  const moment = new Date(value);
  if (Number.isNaN(moment.getTime())) return null;
  // Not `Intl`, whose first use costs much of a request's CPU time.
  const [, day, month, year, clock = ""] = moment.toUTCString().split(" ");
  const date = `${Number(day)} ${month} ${year}`;
  const full = `${date}, ${clock.slice(0, 5)} UTC`;
  const offset = moment.getTime() - (now ?? Date.now());
  const text = { datetime: full, date, relative: relative(offset) ?? date }[format];
  return (
    <time datetime={moment.toISOString()} title={text === full ? undefined : full}>
      {text}
    </time>
  );
}

function relative(offset: number): string | null {
  const span = Math.abs(offset);
  if (span >= 7 * DAY) return null;
  if (span < MINUTE) return offset > 0 ? "in a moment" : "just now";
  const [unit, length] =
    span < HOUR ? ["minute", MINUTE] : span < DAY ? ["hour", HOUR] : ["day", DAY];
  const count = Math.floor(span / length);
  const amount = `${count} ${unit}${count === 1 ? "" : "s"}`;
  return offset > 0 ? `in ${amount}` : `${amount} ago`;
}
