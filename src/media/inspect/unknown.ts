import type { View } from "image-size/types/view";
import { Refusal } from "../../platform/errors.ts";

const ACCEPTED = "JPEG, PNG, GIF, WebP, MP4, QuickTime, WebM, M4A, MP3, Ogg, WAV or FLAC";

/** What people try to upload, by how it starts. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^\W*<(!doctype html|html|head|body|script)\b/i, "an HTML page"],
  [/<(!doctype )?svg\b/i, "an SVG image, which can hold scripts"],
  [/^%PDF/, "a PDF document"],
  [/^(II|MM)\*/, "a TIFF or raw image"],
  [/^RIFF.{0,4}AVI /s, "an AVI video"],
];

/** Says what a file of no accepted format seems to be, and what would do. */
export function refuseUnknown(file: View): Refusal {
  if (file.byteLength === 0) return new Refusal(422, "The file is empty");
  // Without its zero bytes, UTF-16 text reads as ASCII.
  const opening = file.utf8(0, 1024).replaceAll("\0", "");
  const seems = LOOKALIKES.find(([pattern]) => pattern.test(opening))?.[1];
  const cause = seems ? `The file is ${seems}` : "The file is of no supported type";
  return new Refusal(422, `${cause}; upload ${ACCEPTED}`);
}
