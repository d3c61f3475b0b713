// Plain text as it may be stored and sent. Strict JSON readers, as in many apps and servers,
// refuse a whole document for half a surrogate pair, and PostgreSQL refuses a NUL.

/** Drops control characters but for tabs and line ends, and mends halves of surrogate pairs. */
export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]/gu, "").toWellFormed();
}

/** A copy of JSON-like data with each of its strings and keys `withoutControls`. */
export function withoutControlsIn<T>(data: T): T {
  if (typeof data === "string") return withoutControls(data) as T;
  if (Array.isArray(data)) return data.map(withoutControlsIn) as T;
  if (typeof data !== "object" || data === null) return data;
  const members = Object.entries(data).map(([key, value]) => [
    withoutControls(key),
    withoutControlsIn(value),
  ]);
  return Object.fromEntries(members) as T;
}

/** At most `length` UTF-16 units from the start, ending between two characters. */
export function cutAt(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, "");
}
