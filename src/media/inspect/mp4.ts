import type { View } from "image-size/types/view";
import {
  Damage,
  type Format,
  fourCC,
  type Reading,
  type Size,
  turned,
  unsupported,
} from "./format.ts";
import { type Box, childrenOf, findBox, forEachChunk, requireBox } from "./mp4-boxes.ts";
import { ascii, Overlay } from "./rewrite.ts";

/** QuickTime files from before `ftyp` start with one of the others. */
const FIRST_BOXES = ["ftyp", "moov", "mdat", "wide"];
const STILL_IMAGE_BRANDS = /^(hei.|hev.|mif.|msf1|avi[fs]|crx )$/;

/**
 * What playback needs in each container. Every maker has a place of its own for a location
 * (`udta`, `meta`, `uuid`, `gps `, …), and editors leave old ones in `free`: all else is blanked.
 */
const PLAYBACK_BOXES = {
  file: ["ftyp", "moov", "mdat", "wide", "moof", "mfra", "sidx", "ssix", "styp"],
  movie: ["mvhd", "trak", "mvex", "iods"],
  track: ["tkhd", "mdia", "edts", "tref", "tapt", "trgr"],
};

/** Picture, sound, depth or alpha, and time code. Action and dash cameras log GPS in the others. */
const PLAYBACK_TRACKS = ["vide", "soun", "auxv", "tmcd"];

export const mp4: Format = {
  name: "MP4",
  matches: (file) => file.is(0, "\0") && FIRST_BOXES.some((type) => file.is(4, type)),
  read,
};

function read(file: View): Reading {
  const brand = file.is(4, "ftyp") ? fourCC(file, 8) : "qt  ";
  if (STILL_IMAGE_BRANDS.test(brand))
    throw unsupported("A HEIC, AVIF or raw image", "JPEG, PNG or WebP");

  const root: Box = { type: "", start: 0, dataAt: 0, end: file.byteLength };
  const movie = requireBox(file, root, "moov");
  requireBox(file, root, "mdat");
  const tracks = childrenOf(file, movie).filter(({ type }) => type === "trak");
  const video = tracks.find((track) => kindOf(file, track) === "vide");
  if (!video && !tracks.some((track) => kindOf(file, track) === "soun")) {
    throw new Damage("it holds no picture or sound");
  }

  const output = new Overlay(file);
  blankAllBut(file, output, root, PLAYBACK_BOXES.file);
  blankAllBut(file, output, movie, PLAYBACK_BOXES.movie);
  const isFragmented = findBox(file, movie, "mvex") !== undefined;
  for (const track of tracks) {
    if (PLAYBACK_TRACKS.includes(kindOf(file, track))) {
      blankAllBut(file, output, track, PLAYBACK_BOXES.track);
    } else if (isFragmented) {
      throw unsupported(
        "A fragmented MP4 with a data track, which may hold locations,",
        "a plain MP4",
      );
    } else {
      forEachChunk(file, track, (start, end) => output.erase(start, end));
      blank(output, track);
    }
  }

  const videoType = brand === "qt  " ? "video/quicktime" : "video/mp4";
  return {
    mediaType: video ? videoType : "audio/mp4",
    size: video && videoSize(file, video),
    // A fragmented file's header counts only what comes before the fragments.
    duration: isFragmented ? undefined : movieDuration(file, movie),
    bytes: output.bytes,
  };
}

function kindOf(file: View, track: Box): string {
  return fourCC(file, requireBox(file, track, "mdia", "hdlr").dataAt + 8);
}

function blankAllBut(file: View, output: Overlay, parent: Box, kept: readonly string[]): void {
  for (const box of childrenOf(file, parent)) {
    if (!kept.includes(box.type) && box.end > box.dataAt) blank(output, box);
  }
}

/** Leaves free space of the same length, so that every offset in the file stays true. */
function blank(output: Overlay, box: Box): void {
  output.write(box.start + 4, ascii("free"));
  output.erase(box.dataAt, box.end);
}

function movieDuration(file: View, movie: Box): number {
  const at = requireBox(file, movie, "mvhd").dataAt;
  return file.u8(at) === 1
    ? Number(file.u64be(at + 24)) / file.u32be(at + 20)
    : file.u32be(at + 16) / file.u32be(at + 12);
}

function videoSize(file: View, track: Box): Size | undefined {
  const at = requireBox(file, track, "tkhd").dataAt;
  const matrix = at + (file.u8(at) === 1 ? 52 : 40);
  const pixels = (offset: number): number => Math.round(file.u32be(matrix + offset) / 0x10000);
  const size = { width: pixels(36), height: pixels(40) };
  if (size.width === 0 || size.height === 0) return undefined;
  // The matrix opens with the cosine and the sine of the rotation.
  const isOnItsSide = Math.abs(file.getInt32(matrix + 4)) > Math.abs(file.getInt32(matrix));
  return isOnItsSide ? turned(size) : size;
}
