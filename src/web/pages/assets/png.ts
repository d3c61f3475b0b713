import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";

export type Colour = readonly [red: number, green: number, blue: number];

/** A picture in two colours, and the shades between them that smooth its edges. */
export interface Drawing {
  width: number;
  height: number;
  ground: Colour;
  ink: Colour;
  /** How much ink a pixel gets: none at 0 or less, all at 1 or more. */
  inkAt(x: number, y: number): number;
  /** The picture repeats after this many pixels, across and down, so only one tile is drawn. */
  tile?: number;
}

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const SHADES = 16;
/** Four bits a pixel, from a palette; the standard compression and filters; not interlaced. */
const FORMAT = [4, 3, 0, 0, 0];

function uint32(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = Buffer.concat([Buffer.from(type), Uint8Array.from(data)]);
  return Uint8Array.from([...uint32(data.length), ...body, ...uint32(crc32(body))]);
}

function palette({ ground, ink }: Drawing): number[] {
  return Array.from({ length: SHADES }, (_, shade) =>
    ground.map((from, i) => Math.round(from + (((ink[i] ?? 0) - from) * shade) / (SHADES - 1))),
  ).flat();
}

function scanlines({ width, height, inkAt, tile }: Drawing): Uint8Array {
  const shade = (x: number, y: number): number =>
    Math.round(Math.min(1, Math.max(0, inkAt(x + 0.5, y + 0.5))) * (SHADES - 1));
  const rows = Array.from({ length: tile ?? height }, (_, y) => {
    const pairs = Uint8Array.from(
      { length: (tile ?? width) / 2 },
      (_, pair) => (shade(2 * pair, y) << 4) | shade(2 * pair + 1, y),
    );
    // Each row starts with its filter, which is none.
    return Buffer.alloc(1 + width / 2).fill(pairs, 1);
  });
  return Buffer.alloc(height * (1 + width / 2)).fill(Buffer.concat(rows));
}

/** The width and the tile must be even. */
export function drawPng(drawing: Drawing): Uint8Array {
  return Buffer.concat([
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", [...uint32(drawing.width), ...uint32(drawing.height), ...FORMAT]),
    chunk("PLTE", palette(drawing)),
    chunk("IDAT", deflateSync(scanlines(drawing))),
    chunk("IEND", []),
  ]);
}
