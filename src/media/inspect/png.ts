import { crc32 } from "node:zlib";
import { PNG } from "image-size/types/png";
import type { View } from "image-size/types/view";
import { Damage, type Format, fourCC, type Reading, within } from "./format.ts";
import { displayedSize, orientationExif, readOrientation, UPRIGHT } from "./orientation.ts";
import { ascii, concat, Splice, u32be } from "./rewrite.ts";

const SIGNATURE = "\x89PNG\r\n\x1a\n";

/** Their checksums are left to the viewer: they are nearly all of the file. */
const PIXEL_CHUNKS = ["IDAT", "fdAT"];

/** The other chunks that decide how the image looks: structure, colour and animation. */
const DISPLAY_CHUNKS =
  "IHDR PLTE IEND tRNS gAMA cHRM sRGB iCCP cICP mDCV cLLI sBIT bKGD pHYs acTL fcTL".split(" ");

export const png: Format = { name: "PNG", matches: (file) => file.is(0, SIGNATURE), read };

function read(file: View): Reading {
  if (fourCC(file, 12) !== "IHDR" || file.u32be(8) !== 13) throw new Damage("it has no header");
  const output = new Splice(file);
  let orientation: number | undefined;
  let hasPixels = false;
  output.keep(0, SIGNATURE.length);

  for (let at = SIGNATURE.length, type = ""; type !== "IEND"; ) {
    type = fourCC(file, at + 4);
    const end = within(file.byteLength, at + 12 + file.u32be(at));
    if (PIXEL_CHUNKS.includes(type)) {
      hasPixels = true;
      output.keep(at, end);
    } else if (DISPLAY_CHUNKS.includes(type)) {
      if (crc32(file.bytes().subarray(at + 4, end - 4)) !== file.u32be(end - 4)) {
        throw new Damage(`the checksum of its ${type} chunk is wrong`);
      }
      output.keep(at, end);
    } else if (type === "eXIf" && !orientation) {
      orientation = readOrientation(file.bytes().subarray(at + 8, end - 4));
      // ImageMagick writes this chunk after the pixels, where browsers ignore it.
      if (hasPixels) orientation = UPRIGHT;
      if (orientation !== UPRIGHT) output.add(exifChunk(orientation));
    }
    at = end;
  }
  if (!hasPixels) throw new Damage("it holds no picture");

  const bytes = output.finish();
  return { mediaType: "image/png", size: displayedSize(PNG, bytes, orientation), bytes };
}

function exifChunk(orientation: number): Uint8Array {
  const exif = orientationExif(orientation);
  const body = concat([ascii("eXIf"), exif]);
  return concat([u32be(exif.length), body, u32be(crc32(body))]);
}
