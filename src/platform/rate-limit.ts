import { type App, perIsolate } from "./app.ts";
import { BoundedMap } from "./bounded-map.ts";
import { Refusal } from "./errors.ts";
import { MINUTE, SECOND } from "./time.ts";

interface Window {
  endsAt: number;
  count: number;
}

export interface RateLimit {
  /** Refuses with `429` if `key` has used up this minute. */
  check(app: App, key: string): void;
  /** Checks, then counts one use. */
  spend(app: App, key: string): void;
  /** As `spend`, but answers false instead of refusing. */
  allows(app: App, key: string): boolean;
}

/**
 * Counts in the isolate's memory, because a stored counter would spend the very quota that a
 * flood threatens. A sender that reaches several isolates gets the allowance in each.
 */
export function rateLimit(perMinute: number, what: string): RateLimit {
  const windows = perIsolate(() => new BoundedMap<string, Window>(10_000));

  function windowOf(app: App, key: string): Window {
    const window = windows(app).get(key);
    return window && window.endsAt > Date.now()
      ? window
      : { endsAt: Date.now() + MINUTE, count: 0 };
  }

  function check(app: App, key: string): void {
    const { count, endsAt } = windowOf(app, key);
    if (count < perMinute) return;
    throw new Refusal(429, `Past the limit of ${perMinute} ${what} a minute`, {
      headers: { "Retry-After": String(Math.ceil((endsAt - Date.now()) / SECOND)) },
    });
  }

  function allows(app: App, key: string): boolean {
    const window = windowOf(app, key);
    windows(app).set(key, window);
    return window.count++ < perMinute;
  }

  return {
    check,
    allows,
    spend(app, key) {
      if (!allows(app, key)) check(app, key);
    },
  };
}
