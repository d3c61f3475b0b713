import type { View } from "image-size/types/view";
import { Damage, type Format, type Reading } from "./format.ts";
import { skipId3 } from "./id3.ts";
import { ascii, concat } from "./rewrite.ts";

const LAST_BLOCK = 0x80;
const STREAM_INFO_LENGTH = 34;
const FRAME_SYNC = 0xfff8;
const ID3V1_LENGTH = 128;

export const flac: Format = {
  name: "FLAC",
  matches: (file) => file.is(skipId3(file, 0), "fLaC"),
  read,
};

/** Keeps the one block that a player needs, and the sound; comments and pictures go. */
function read(file: View): Reading {
  const first = skipId3(file, 0) + 4;
  if ((file.u32be(first) & 0x7fffffff) !== STREAM_INFO_LENGTH) throw new Damage("it has no header");
  let at = first;
  for (let isLast = false; !isLast; at += 4 + (file.u32be(at) & 0xffffff)) {
    isLast = (file.u8(at) & LAST_BLOCK) !== 0;
  }
  if ((file.u16be(at) & ~1) !== FRAME_SYNC) throw new Damage("it holds no sound");

  const info = first + 4;
  const rate = file.u32be(info + 10) >>> 12;
  const samples = (file.u8(info + 13) & 0x0f) * 2 ** 32 + file.u32be(info + 14);
  const tagAt = file.byteLength - ID3V1_LENGTH;
  const hasTag = tagAt > at && file.is(tagAt, "TAG");
  const bytes = concat([
    ascii("fLaC"),
    [LAST_BLOCK, 0, 0, STREAM_INFO_LENGTH],
    file.bytes().subarray(info, info + STREAM_INFO_LENGTH),
    file.bytes().subarray(at, hasTag ? tagAt : file.byteLength),
  ]);
  return { mediaType: "audio/flac", duration: samples / rate, bytes };
}
