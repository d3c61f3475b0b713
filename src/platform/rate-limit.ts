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
}

/**
 * Counts in the isolate's memory, because a stored counter would spend the very quota that a
 * flood threatens. A sender that reaches several isolates gets the allowance in each.
 */
export function rateLimit(perMinute: number, what: string): RateLimit {
  const windows = perIsolate(() => new BoundedMap<string, Window>(10_000));

  function admit(app: App, key: string): Window {
    const now = Date.now();
    const window = windows(app).get(key);
    if (!window || window.endsAt <= now) return { endsAt: now + MINUTE, count: 0 };
    if (window.count < perMinute) return window;
    throw new Refusal(429, `Past the limit of ${perMinute} ${what} a minute`, {
      headers: { "Retry-After": String(Math.ceil((window.endsAt - now) / SECOND)) },
    });
  }

  return {
    check: admit,
    spend(app, key) {
      const window = admit(app, key);
      window.count++;
      windows(app).set(key, window);
    },
  };
}
