// An id is a time in milliseconds and six more digits: 19 in all, so ids sort the same as
// numbers and as text, which Mastodon apps rely on.

const ID_LENGTH = 19;
const EARLIEST = 1e12;
const SUFFIXES = 1e6;

let lastTime = 0;
let lastSuffix = 0;

function format(time: number, suffix: number): string {
  return `${time}${String(suffix).padStart(6, "0")}`;
}

/** Rises with every call, even while the Workers clock stands still between two I/Os. */
export function newId(): string {
  const now = Date.now();
  // The random start keeps isolates apart, and leaves room to count up.
  lastSuffix = now === lastTime ? lastSuffix + 1 : Math.floor(Math.random() * SUFFIXES * 0.9);
  lastTime = now;
  return format(now, lastSuffix % SUFFIXES);
}

/** An id for something that happened earlier. Never in the future. */
export function backdatedId(time: number): string {
  const clamped = Math.max(EARLIEST, Math.min(Math.floor(time), Date.now()));
  return format(clamped, Math.floor(Math.random() * SUFFIXES));
}

/** Less than every id made at or after `time`. */
export function idFloor(time: number): string {
  return format(Math.max(EARLIEST, Math.floor(time)), 0);
}

export function timeOfId(id: string): number {
  return Number(id.slice(0, -6));
}

/** Turns any number that a client sends as a cursor into a bound that compares with ids. */
export function idBound(cursor: string | null | undefined): string | undefined {
  if (!cursor || !/^\d+$/.test(cursor)) return undefined;
  return cursor.length > ID_LENGTH ? "9".repeat(ID_LENGTH) : cursor.padStart(ID_LENGTH, "0");
}
