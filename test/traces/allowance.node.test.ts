import { expect, onTestFinished, test, vi } from "vitest";
import { mayKeepUnverified } from "../../src/traces/allowance.ts";

test("a day's flood is kept at one a minute once the reserve is spent, which then comes back", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const app = { isolate: {} };
  const floodForAMinute = () => {
    const kept = Array.from({ length: 40 }, () => mayKeepUnverified(app)).filter(Boolean);
    vi.advanceTimersByTime(60_000);
    return kept.length;
  };

  const day = Array.from({ length: 24 * 60 }, floodForAMinute);
  expect(day).toEqual([...Array(6).fill(30), 26, ...Array(24 * 60 - 7).fill(1)]);
  vi.advanceTimersByTime(30 * 60_000);
  expect(floodForAMinute()).toBe(30);
});
