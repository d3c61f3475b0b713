import type { View } from "image-size/types/view";

const HAS_FOOTER = 0x10;

/** Where the ID3v2 tag at `at` ends; `at` itself if there is none. */
export function skipId3(file: View, at: number): number {
  if (!file.is(at, "ID3") || at + 10 > file.byteLength || file.u8(at + 3) > 4) return at;
  let length = 0;
  for (let index = 6; index < 10; index++) length = (length << 7) | (file.u8(at + index) & 0x7f);
  return at + length + (file.u8(at + 5) & HAS_FOOTER ? 20 : 10);
}
