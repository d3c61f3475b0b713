import type { View } from "image-size/types/view";
import { fourCC, within } from "./format.ts";
import { ascii, concat, limitParts, u32le } from "./rewrite.ts";

// What a program writes for a length when it streams its output and cannot go back.
const UNKNOWN_LENGTH = 0xffffffff;

/** A chunk of the container that WebP and WAV share. `data` is a view, not a copy. */
export interface Chunk {
  type: string;
  data: Uint8Array;
}

export function isRiff(file: View, form: string): boolean {
  return file.is(0, "RIFF") && file.is(8, form);
}

export function readChunks(file: View): Chunk[] {
  const chunks: Chunk[] = [];
  // Recorders often get the outer length a little wrong, so a chunk may pass it, but not the file.
  const limit = Math.min(file.byteLength, 8 + file.u32le(4));
  for (let at = 12; at + 8 <= limit; ) {
    const length = file.u32le(at + 4);
    const end = length === UNKNOWN_LENGTH ? limit : within(file.byteLength, at + 8 + length);
    limitParts(chunks.push({ type: fourCC(file, at), data: file.bytes().subarray(at + 8, end) }));
    at = end + (end % 2);
  }
  return chunks;
}

export function writeChunks(form: string, chunks: readonly Chunk[]): Uint8Array {
  const pieces = chunks.flatMap(({ type, data }) => [
    ascii(type),
    u32le(data.length),
    data,
    data.length % 2 ? [0] : [],
  ]);
  const length = pieces.reduce((sum, piece) => sum + piece.length, form.length);
  return concat([ascii("RIFF"), u32le(length), ascii(form), ...pieces]);
}
