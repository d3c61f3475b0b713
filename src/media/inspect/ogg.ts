import type { View } from "image-size/types/view";
import { CUT_SHORT, Damage, type Format, type Reading, unsupported, within } from "./format.ts";
import { ascii, concat, limitParts, Overlay, u32le } from "./rewrite.ts";

const CHECKSUM_AT = 22;
const SEGMENTS_AT = 27;
const OPUS_RATE = 48_000;

interface Page {
  start: number;
  dataAt: number;
  end: number;
}

interface Codec {
  rate: number;
  /** Samples at the start that are not played. */
  skipped: number;
  /** A comment packet with no vendor and no comments. */
  noComments: Uint8Array;
}

export const ogg: Format = { name: "Ogg", matches: (file) => file.is(0, "OggS"), read };

function read(file: View): Reading {
  const pages = readPages(file);
  const codec = readCodec(file, SEGMENTS_AT + file.u8(SEGMENTS_AT - 1));
  // A page's position is the number of samples so far, or -1 if no packet ends on it.
  const last = pages.findLast((page) => file.getBigInt64(page.start + 6, true) > 0n);
  if (!last) throw new Damage("it holds no sound");
  return {
    mediaType: "audio/ogg",
    duration: (Number(file.u64le(last.start + 6)) - codec.skipped) / codec.rate,
    bytes: blankComments(file, pages.slice(1), codec).subarray(0, pages.at(-1)?.end),
  };
}

function readPages(file: View): Page[] {
  const pages: Page[] = [];
  // Some taggers append an ID3v1 tag, which is left behind.
  for (let start = 0; start < file.byteLength && !file.is(start, "TAG"); ) {
    const dataAt = start + SEGMENTS_AT + file.u8(start + SEGMENTS_AT - 1);
    if (!file.is(start, "OggS")) throw new Damage(`no page starts at byte ${start}`);
    if (file.u32le(start + 14) !== file.u32le(14)) {
      throw unsupported("An Ogg file with video or several streams", "WebM, MP4 or MP3");
    }
    let end = dataAt;
    for (let at = start + SEGMENTS_AT; at < dataAt; at++) end += file.u8(at);
    limitParts(pages.push({ start, dataAt, end }));
    start = within(file.byteLength, end);
  }
  return pages;
}

function readCodec(file: View, at: number): Codec {
  const empty = new Uint8Array(8);
  if (file.is(at, "OpusHead")) {
    const noComments = concat([ascii("OpusTags"), empty]);
    return { rate: OPUS_RATE, skipped: file.u16le(at + 10), noComments };
  }
  if (file.is(at, "\x01vorbis")) {
    const noComments = concat([ascii("\x03vorbis"), empty, [1]]);
    return { rate: file.u32le(at + 12), skipped: 0, noComments };
  }
  throw unsupported("An Ogg file that is neither Opus nor Vorbis", "one of those, or WebM");
}

/** The comments open the second page. They become an empty list padded to the same length. */
function blankComments(file: View, pages: readonly Page[], codec: Codec): Uint8Array {
  const output = new Overlay(file);
  for (const page of pages) {
    let end = page.dataAt;
    let isComplete = false;
    for (let at = page.start + SEGMENTS_AT; at < page.dataAt && !isComplete; at++) {
      end += file.u8(at);
      isComplete = file.u8(at) < 255;
    }
    output.erase(page.dataAt, end);
    if (page === pages[0]) {
      if (end - page.dataAt < codec.noComments.length) throw new Damage("it lacks a header");
      output.write(page.dataAt, codec.noComments);
    }
    output.write(page.start + CHECKSUM_AT, u32le(0));
    output.write(
      page.start + CHECKSUM_AT,
      u32le(checksum(output.bytes.subarray(page.start, page.end))),
    );
    if (isComplete) return output.bytes;
  }
  throw new Damage(CUT_SHORT);
}

let checksumTable: Int32Array | undefined;

/** Ogg's CRC-32 takes the bits in the other order than zlib's. */
function checksum(bytes: Uint8Array): number {
  checksumTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte << 24;
    for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value < 0 ? 0x04c11db7 : 0);
    return value;
  });
  let sum = 0;
  for (let at = 0; at < bytes.length; at++) {
    sum = (sum << 8) ^ (checksumTable[(sum >>> 24) ^ (bytes[at] ?? 0)] ?? 0);
  }
  return sum;
}
