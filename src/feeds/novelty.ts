// An entry is known by two marks, so that either may change. One is exact: its id, or else all that
// it says. The other is its name: its link, or else its title.

import { insist } from "../platform/input.ts";
import { digest } from "../platform/secrets.ts";
import type { Entry } from "./read.ts";

/** With a space after each, this many fit D1's row of 2 MB. */
const MARKS_KEPT = 200_000;
const MARK_LENGTH = 8;

function mark(...parts: (string | null | undefined)[]): string {
  return digest(parts.join("\n")).slice(0, MARK_LENGTH);
}

/** The same page, whether or not over https or with a campaign's parameters. */
function pageOf(link: string): string {
  return link.replace(/^https?:|[?&]utm_\w+=[^&#]*/g, "");
}

function marksOf({ id, link, title, summary }: Entry): { exact: string; name: string | null } {
  const page = link && pageOf(link);
  const name = page ?? (id === null ? title?.value : null);
  return {
    exact: id === null ? mark("entry", page, title?.value, summary?.value) : mark("id", id),
    name: name ? mark("name", name) : null,
  };
}

/** By date if all have one. Otherwise a feed lists its newest first. */
function oldestFirst(entries: Entry[]): Entry[] {
  const dated = entries.map((entry) => ({ entry, time: Date.parse(entry.date ?? "") })).reverse();
  if (dated.every(({ time }) => !Number.isNaN(time))) dated.sort((a, b) => a.time - b.time);
  return dated.map(({ entry }) => entry);
}

/** The entries that the `earlier` marks do not cover, oldest first, and the marks to keep now. */
export function findNew(entries: Entry[], earlier: string): { fresh: Entry[]; marks: string } {
  const seen = new Set(earlier === "" ? [] : earlier.split(" "));
  const marked = new Map<string, { entry: Entry; name: string | null }>();
  const present = new Set<string>();
  for (const entry of entries) {
    const { exact, name } = marksOf(entry);
    if (marked.has(exact)) continue;
    marked.set(exact, { entry, name });
    present.add(exact);
    // Where entries share a link, as on a status page, it tells none of them apart, now or later.
    if (name !== null) present.add(present.has(name) ? `${name}+` : name);
  }
  insist(present.size <= MARKS_KEPT, `The feed is past the limit of ${MARKS_KEPT / 2} entries`);

  const isKnownAs = (name: string | null): boolean =>
    name !== null && seen.has(name) && !seen.has(`${name}+`) && !present.has(`${name}+`);
  const fresh = [...marked]
    .filter(([exact, { name }]) => !seen.has(exact) && !isKnownAs(name))
    .map(([, { entry }]) => entry);
  const gone = [...seen].filter((each) => !present.has(each));
  return { fresh: oldestFirst(fresh), marks: [...gone, ...present].slice(-MARKS_KEPT).join(" ") };
}
