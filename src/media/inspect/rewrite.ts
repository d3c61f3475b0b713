import type { View } from "image-size/types/view";
import { Damage } from "./format.ts";

// Far above any real file, and low enough that a crafted one cannot fill the memory.
const MOST_PARTS = 100_000;

export function limitParts(count: number): void {
  if (count > MOST_PARTS) throw new Damage("it has too many parts");
}

interface Range {
  start: number;
  end: number;
}

/** A new file, put together from ranges of the old one and new bytes in at most one copy. */
export class Splice {
  readonly #source: Uint8Array;
  readonly #parts: (Range | Uint8Array)[] = [];

  constructor(file: View) {
    this.#source = file.bytes();
  }

  keep(start: number, end: number): void {
    const last = this.#parts.at(-1);
    if (last && "end" in last && last.end === start) last.end = end;
    else limitParts(this.#parts.push({ start, end }));
  }

  add(bytes: Uint8Array): void {
    limitParts(this.#parts.push(bytes));
  }

  finish(): Uint8Array {
    const pieces = this.#parts.map((part) =>
      "end" in part ? this.#source.subarray(part.start, part.end) : part,
    );
    return pieces.length === 1 && pieces[0] ? pieces[0] : concat(pieces);
  }
}

/** A file with parts overwritten, for formats full of offsets. Copies at the first change. */
export class Overlay {
  readonly #source: Uint8Array;
  #copy: Uint8Array | undefined;
  #erased = 0;

  constructor(file: View) {
    this.#source = file.bytes();
  }

  write(at: number, bytes: ArrayLike<number>): void {
    this.#writable().set(bytes, at);
  }

  erase(start: number, end: number): void {
    this.#erased += end - start;
    // A crafted table could have the same megabytes erased a million times.
    if (this.#erased > 2 * this.#source.length) throw new Damage("its parts overlap");
    if (end > start) this.#writable().fill(0, start, end);
  }

  get bytes(): Uint8Array {
    return this.#copy ?? this.#source;
  }

  #writable(): Uint8Array {
    this.#copy ??= this.#source.slice();
    return this.#copy;
  }
}

export function concat(pieces: readonly ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export function ascii(text: string): Uint8Array {
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

export function u32be(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}

export function u32le(value: number): number[] {
  return u32be(value).reverse();
}
