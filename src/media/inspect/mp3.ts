import type { View } from "image-size/types/view";
import { CUT_SHORT, Damage, type Format, type Reading, within } from "./format.ts";
import { skipId3 } from "./id3.ts";
import { Splice } from "./rewrite.ts";

const MPEG1_KBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_RATES = [44_100, 48_000, 32_000];
/** By the header's version field: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_FACTORS = [0.25, 0, 0.5, 1];

interface Frame {
  length: number;
  seconds: number;
  /** Where its audio starts, from the start of the frame. */
  dataAt: number;
}

export const mp3: Format = {
  name: "MP3",
  matches: (file) => skipId3(file, 0) > 0 || frameAt(file, 0) !== null,
  read,
};

/** Keeps the frames and none of the tags, which can hold a location, or a photo that has one. */
function read(file: View): Reading {
  const output = new Splice(file);
  let frames = 0;
  let promised = 0;
  let duration = 0;

  for (let at = 0; at + 4 <= file.byteLength; ) {
    const frame = frameAt(file, at);
    if (!frame) {
      at = skipToSound(file, at);
      continue;
    }
    // Recordings of streams stop in the middle of a frame, and play well.
    if (at + frame.length > file.byteLength) break;
    if (frames === 0) promised = promisedFrames(file, at + frame.dataAt);
    if (frames > 0 || promised === 0) duration += frame.seconds;
    frames++;
    output.keep(at, at + frame.length);
    at += frame.length;
  }
  if (frames < promised) throw new Damage(CUT_SHORT);
  // Any four bytes may look like one frame by chance.
  if (frames < 2) throw new Damage("it holds no sound");
  return { mediaType: "audio/mpeg", duration, bytes: output.finish() };
}

function frameAt(file: View, at: number): Frame | null {
  if (at + 4 > file.byteLength) return null;
  const header = file.u32be(at);
  const isLayer3 = header >>> 21 === 0x7ff && ((header >>> 17) & 3) === 1;
  if (!isLayer3) return null;
  const version = (header >>> 19) & 3;
  const isMpeg1 = version === 3;
  const kbits = (isMpeg1 ? MPEG1_KBITS : MPEG2_KBITS)[(header >>> 12) & 15];
  const rate = (MPEG1_RATES[(header >>> 10) & 3] ?? 0) * (RATE_FACTORS[version] ?? 0);
  if (!kbits || !rate) return null;
  const samples = isMpeg1 ? 1152 : 576;
  const padding = (header >>> 9) & 1;
  const isMono = ((header >>> 6) & 3) === 3;
  const sideInfo = isMpeg1 ? (isMono ? 17 : 32) : isMono ? 9 : 17;
  return {
    length: Math.floor((samples * kbits * 125) / rate) + padding,
    seconds: samples / rate,
    dataAt: 4 + sideInfo,
  };
}

/** Most encoders start with a silent frame that counts the others. Zero if this is not one. */
function promisedFrames(file: View, at: number): number {
  const isSummary = file.is(at, "Xing") || file.is(at, "Info");
  return isSummary && file.u32be(at + 4) & 1 ? file.u32be(at + 8) : 0;
}

/** Passes over a tag, or over what players pass over: padding, stray bytes and broken frames. */
function skipToSound(file: View, from: number): number {
  const afterTag = skipId3(file, from);
  if (afterTag > from) return within(file.byteLength, afterTag);
  if (file.is(from, "APETAGEX")) return file.byteLength;
  for (let at = from + 1; at < file.byteLength; at++) {
    const frame = frameAt(file, at);
    if (frame && frameAt(file, at + frame.length)) return at;
  }
  return file.byteLength;
}
