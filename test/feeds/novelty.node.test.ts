import * as fc from "fast-check";
import { expect, test } from "vitest";
import { findNew } from "../../src/feeds/novelty.ts";

function entry(id, path, title = "Title", { summary = "", date = null } = {}) {
  const link = path && (path.startsWith("/") ? `https://blog.example${path}` : path);
  const prose = (value) => ({ value, format: "text" });
  return { id, link, title: prose(title), summary: prose(summary), date };
}

/** The new entries of each version after the first. */
function newIn(...versions) {
  let seen = "";
  return versions
    .map((entries) => {
      const { fresh, marks } = findNew(entries, seen);
      seen = marks;
      return fresh;
    })
    .slice(1);
}

test.each([
  ["a new id on the same link", entry("1", "/a"), entry("2", "/a")],
  ["a new link on the same id", entry("1", "/a"), entry("1", "/b")],
  ["an id that appears", entry(null, "/a"), entry("1", "/a")],
  ["a new title without an id", entry(null, "/a"), entry(null, "/a", "Better")],
  [
    "a new scheme and campaign",
    entry(null, "http://blog.example/a"),
    entry(null, "/a?utm_source=x"),
  ],
  [
    "a new summary without id or link",
    entry(null, null),
    entry(null, null, "Title", { summary: "More" }),
  ],
])("%s is not a new entry", (_, before, after) => {
  expect(newIn([before], [after])).toEqual([[]]);
});

test("entries that share a link are told apart by id, or else by what they say", () => {
  for (const make of [(name) => entry(name, "/status"), (name) => entry(null, "/status", name)]) {
    const [a, b, c] = ["a", "b", "c"].map(make);
    expect(newIn([a], [b, a], [c])).toEqual([[b], [c]]);
  }
});

test("new entries come oldest first, by date or else against the feed's order", () => {
  const [a, b] = ["2026-01-01", "2026-01-02"].map((date) => entry(date, null, date, { date }));
  const undated = entry("undated", null);
  expect(newIn([], [a, b])).toEqual([[a, b]]);
  expect(newIn([], [undated, a, b])).toEqual([[b, a, undated]]);
});

test("however entries move, repeat, drop out and change dates, each is new exactly once", async () => {
  const versions = fc.array(fc.array(fc.tuple(fc.nat(11), fc.nat(9))), { minLength: 2 });
  const make = ([n, day]) =>
    entry(n % 2 ? `id${n}` : null, n % 3 ? `/${n}` : null, `T${n}`, { date: `2026-01-1${day}` });
  await fc.assert(
    fc.property(versions, (numbers) => {
      const [start, ...later] = numbers.map((version) => version.map(([n]) => `T${n}`));
      const posted = newIn(...numbers.map((version) => version.map(make))).flat();
      expect(posted.map(({ title }) => title.value).sort()).toEqual(
        [...new Set(later.flat())].filter((title) => !start.includes(title)).sort(),
      );
    }),
    { seed: 8 },
  );
});
