import type { View } from "image-size/types/view";
import { Damage, fourCC, within } from "./format.ts";
import { limitParts } from "./rewrite.ts";

/** A part of an MP4 or QuickTime file, which calls it an atom. */
export interface Box {
  type: string;
  start: number;
  dataAt: number;
  end: number;
}

export function childrenOf(file: View, parent: Pick<Box, "dataAt" | "end">): Box[] {
  const boxes: Box[] = [];
  for (let start = parent.dataAt; start + 8 <= parent.end; ) {
    // A length of 1 means that a 64-bit one follows; 0, that the box takes all that is left.
    const short = file.u32be(start);
    const dataAt = start + (short === 1 ? 16 : 8);
    const length = short === 1 ? Number(file.u64be(start + 8)) : short || parent.end - start;
    const end = within(parent.end, start + length);
    if (end < dataAt) throw new Damage("a box has an impossible length");
    limitParts(boxes.push({ type: fourCC(file, start + 4), start, dataAt, end }));
    start = end;
  }
  return boxes;
}

/** The first box at `path` under `parent`. */
export function findBox(file: View, parent: Box, ...path: string[]): Box | undefined {
  let box: Box | undefined = parent;
  for (const type of path) box &&= childrenOf(file, box).find((child) => child.type === type);
  return box;
}

export function requireBox(file: View, parent: Box, ...path: string[]): Box {
  const box = findBox(file, parent, ...path);
  if (!box) throw new Damage(`it has no ${path.at(-1)} box`);
  return box;
}

/** Calls `visit` for each run of a track's samples, with where it lies in the file. */
export function forEachChunk(
  file: View,
  track: Box,
  visit: (start: number, end: number) => void,
): void {
  const tables = requireBox(file, track, "mdia", "minf", "stbl");
  const offsets = findBox(file, tables, "co64") ?? requireBox(file, tables, "stco");
  const runs = requireBox(file, tables, "stsc");
  const sizes = requireBox(file, tables, "stsz");
  const field = (box: Box, index: number): number =>
    file.u32be(within(box.end, box.dataAt + 4 * index + 4) - 4);

  const commonSize = field(sizes, 1);
  let run = 0;
  let sample = 0;
  for (let chunk = 0; chunk < field(offsets, 1); chunk++) {
    // A run is three fields: its first chunk (from 1), the samples in each, and their format.
    while (run + 1 < field(runs, 1) && field(runs, 5 + 3 * run) <= chunk + 1) run++;
    const count = field(runs, 3 + 3 * run);
    let length = commonSize * count;
    if (commonSize === 0) {
      for (const last = sample + count; sample < last; sample++) length += field(sizes, 3 + sample);
    }
    const start =
      offsets.type === "co64"
        ? field(offsets, 2 + 2 * chunk) * 2 ** 32 + field(offsets, 3 + 2 * chunk)
        : field(offsets, 2 + chunk);
    visit(start, within(file.byteLength, start + length));
  }
}
