import { GIF } from "image-size/types/gif";
import type { View } from "image-size/types/view";
import { Damage, type Format, type Reading } from "./format.ts";
import { displayedSize } from "./orientation.ts";
import { Splice } from "./rewrite.ts";

const EXTENSION = 0x21;
const IMAGE = 0x2c;
const TRAILER = 0x3b;

/** How the extensions start that time the frames, loop them or hold the colour profile. */
const DISPLAY_EXTENSIONS = [
  "\xf9",
  "\xff\x0bNETSCAPE2.0",
  "\xff\x0bANIMEXTS1.0",
  "\xff\x0bICCRGBG1012",
];

export const gif: Format = {
  name: "GIF",
  matches: (file) => file.is(0, "GIF87a") || file.is(0, "GIF89a"),
  read,
};

function read(file: View): Reading {
  const output = new Splice(file);
  let hasPixels = false;
  let at = 13 + paletteLength(file.u8(10));
  output.keep(0, at);

  while (file.u8(at) !== TRAILER) {
    const start = at;
    if (file.u8(start) === IMAGE) {
      hasPixels = true;
      at = skipSubBlocks(file, start + 11 + paletteLength(file.u8(start + 9)));
      output.keep(start, at);
    } else if (file.u8(start) === EXTENSION) {
      at = skipSubBlocks(file, start + 2);
      if (DISPLAY_EXTENSIONS.some((text) => file.is(start + 1, text))) output.keep(start, at);
    } else if (file.u8(start) === 0) {
      // Some encoders end a block twice.
      at++;
    } else {
      throw new Damage("it has a block of no known kind");
    }
  }
  if (!hasPixels) throw new Damage("it holds no picture");
  output.keep(at, at + 1);

  const bytes = output.finish();
  return { mediaType: "image/gif", size: displayedSize(GIF, bytes), bytes };
}

function paletteLength(flags: number): number {
  return flags & 0x80 ? 3 * (2 << (flags & 7)) : 0;
}

function skipSubBlocks(file: View, from: number): number {
  let at = from;
  for (let length = file.u8(at); length !== 0; length = file.u8(at)) at += 1 + length;
  return at + 1;
}
