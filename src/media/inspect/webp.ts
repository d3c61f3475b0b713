import { View } from "image-size/types/view";
import { WEBP } from "image-size/types/webp";
import { Damage, type Format, type Reading, within } from "./format.ts";
import { displayedSize, orientationExif, readOrientation, UPRIGHT } from "./orientation.ts";
import { isRiff, readChunks, writeChunks } from "./riff.ts";

const PIXEL_CHUNKS = ["VP8 ", "VP8L", "ANMF"];
const DISPLAY_CHUNKS = [...PIXEL_CHUNKS, "VP8X", "ICCP", "ANIM", "ALPH"];

/** Where the `VP8X` header says which chunks follow. */
const FLAGS_AT = 20;
const HAS_EXIF = 0x08;
const HAS_XMP = 0x04;

export const webp: Format = { name: "WebP", matches: (file) => isRiff(file, "WEBP"), read };

function read(file: View): Reading {
  within(file.byteLength, 8 + file.u32le(4));
  const chunks = readChunks(file);
  const kept = chunks.filter(({ type }) => DISPLAY_CHUNKS.includes(type));
  if (!kept.some(({ type }) => PIXEL_CHUNKS.includes(type)))
    throw new Damage("it holds no picture");

  const isExtended = kept[0]?.type === "VP8X";
  const exif = chunks.find(({ type }) => type === "EXIF");
  const orientation = isExtended && exif ? readOrientation(exif.data) : UPRIGHT;
  if (orientation !== UPRIGHT) kept.push({ type: "EXIF", data: orientationExif(orientation) });

  const bytes = writeChunks("WEBP", kept);
  if (isExtended) {
    const flags = View.from(bytes).u8(FLAGS_AT) & ~(HAS_EXIF | HAS_XMP);
    bytes[FLAGS_AT] = orientation === UPRIGHT ? flags : flags | HAS_EXIF;
  }
  return { mediaType: "image/webp", size: displayedSize(WEBP, bytes, orientation), bytes };
}
