// Anyone can send what is refused or cannot be verified, and must not be able to spend the day's
// writes that way. Each one that is kept costs ten written rows of the Free plan's 100,000.

import { type App, perIsolate } from "../platform/app.ts";
import { rateLimit } from "../platform/rate-limit.ts";
import { MINUTE } from "../platform/time.ts";

/** One more is earned every minute, and this many can be saved up. */
const MOST_SAVED = 200;

const allowance = perIsolate(() => ({ spentUntil: 0 }));
/** So that one short flood does not use up what was saved. */
const burst = rateLimit(30, "unverified activities");

/** Whether one more may be kept now. If so, it is counted. */
export function mayKeepUnverified(app: App): boolean {
  const now = Date.now();
  const spentUntil = Math.max(allowance(app).spentUntil, now) + MINUTE;
  if (spentUntil > now + MOST_SAVED * MINUTE || !burst.allows(app, "")) return false;
  allowance(app).spentUntil = spentUntil;
  return true;
}
