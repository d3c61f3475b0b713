import { JPG } from "image-size/types/jpg";
import type { View } from "image-size/types/view";
import { CUT_SHORT, Damage, type Format, type Reading, unsupported, within } from "./format.ts";
import {
  displayedSize,
  EXIF_PREFIX,
  orientationExif,
  readOrientation,
  UPRIGHT,
} from "./orientation.ts";
import { ascii, concat, Splice } from "./rewrite.ts";

const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
const APP0 = 0xe0;
const APP1 = 0xe1;

/** Frames that browsers cannot show: lossless, hierarchical and arithmetic-coded. */
const RARE_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];

/** From `APP0` up, segments are metadata. These few, by their opening text, decide the colours. */
const COLOUR_SEGMENTS: Record<number, string> = {
  224: "JFIF\0",
  226: "ICC_PROFILE\0",
  238: "Adobe",
};

export const jpeg: Format = { name: "JPEG", matches: (file) => file.is(0, "\xff\xd8\xff"), read };

function read(file: View): Reading {
  const output = new Splice(file);
  let orientation: number | undefined;
  let scanned = false;
  output.keep(0, 2);

  let at = findMarker(file, 2);
  while (file.u8(at + 1) !== END_OF_IMAGE) {
    const marker = file.u8(at + 1);
    const length = file.u16be(at + 2);
    if (length < 2) throw new Damage("a segment has an impossible length");
    if (RARE_FRAMES.includes(marker)) {
      throw unsupported("A lossless or arithmetic-coded JPEG", "an ordinary JPEG or a PNG");
    }
    const end = within(file.byteLength, at + 2 + length);
    const next = findMarker(file, end);
    const colourText = COLOUR_SEGMENTS[marker];

    if (marker === START_OF_SCAN) {
      scanned = true;
      output.keep(at, next);
    } else if (marker < APP0 || (colourText && file.is(at + 4, colourText))) {
      output.keep(at, end);
    } else if (marker === APP1 && file.is(at + 4, EXIF_PREFIX) && !orientation && !scanned) {
      orientation = readOrientation(file.bytes().subarray(at + 4, end));
      if (orientation !== UPRIGHT) output.add(exifSegment(orientation));
    }
    at = next;
  }
  if (!scanned) throw new Damage("it holds no picture");
  // Phones append second pictures and videos, each with its own location. They end here.
  output.keep(at, at + 2);

  const bytes = output.finish();
  return { mediaType: "image/jpeg", size: displayedSize(JPG, bytes, orientation), bytes };
}

function exifSegment(orientation: number): Uint8Array {
  const exif = orientationExif(orientation);
  return concat([[0xff, APP1, 0, 2 + EXIF_PREFIX.length + exif.length], ascii(EXIF_PREFIX), exif]);
}

/**
 * The next marker that opens a segment or ends the image. This runs over nearly every byte of a
 * photo, so it tests four at a time for 0xff.
 */
function findMarker(file: View, from: number): number {
  const lastWord = file.byteLength - 4;
  for (let at = from; at < file.byteLength - 1; at++) {
    while (at < lastWord) {
      const word = file.getInt32(at, true);
      if (((~word - 0x01010101) & word & 0x80808080) !== 0) break;
      at += 4;
    }
    if (file.getUint8(at) !== 0xff) continue;
    const code = file.getUint8(at + 1);
    const isRestart = code >= 0xd0 && code <= 0xd7;
    if (code !== 0 && code !== 0xff && !isRestart) return at;
  }
  throw new Damage(CUT_SHORT);
}
