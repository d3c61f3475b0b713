import { View } from "image-size/types/view";
import { Refusal } from "../../platform/errors.ts";
import { flac } from "./flac.ts";
import { CUT_SHORT, Damage, EXTENSIONS, type Format, type Reading } from "./format.ts";
import { gif } from "./gif.ts";
import { jpeg } from "./jpeg.ts";
import { mp3 } from "./mp3.ts";
import { mp4 } from "./mp4.ts";
import { ogg } from "./ogg.ts";
import { png } from "./png.ts";
import { refuseUnknown } from "./unknown.ts";
import { wav } from "./wav.ts";
import { webm } from "./webm.ts";
import { webp } from "./webp.ts";

export interface InspectedMedia {
  kind: "image" | "video" | "audio";
  mediaType: string;
  /** Without the dot. */
  extension: string;
  /** As displayed, after any rotation. */
  width: number | null;
  height: number | null;
  /** In seconds; null for images, and for live recordings that do not state it. */
  duration: number | null;
  /** What to store. It may be a view of the input, so do not use its `buffer`. */
  bytes: Uint8Array;
}

export const SUPPORTED_MEDIA_TYPES: readonly string[] = Object.keys(EXTENSIONS);

// FLAC comes before MP3 because either may start with an ID3 tag.
const FORMATS: readonly Format[] = [jpeg, png, gif, webp, mp4, webm, ogg, wav, flac, mp3];

/**
 * Tells what a file is from its bytes alone, and removes its metadata, since any of it may hold a
 * location. Orientation, colour profile and a WebM's subtitles stay. Nothing is decoded, the input
 * is not changed, and it is copied at most once.
 *
 * @throws Refusal (422) for a file of another type, or one whose structure is damaged.
 */
export function inspectMedia(input: Uint8Array): InspectedMedia {
  const file = View.from(input);
  const format = FORMATS.find((candidate) => candidate.matches(file));
  if (!format) throw refuseUnknown(file);
  const { mediaType, size, duration = 0, bytes } = readOrRefuse(format, file);
  return {
    kind: mediaType.slice(0, mediaType.indexOf("/")) as InspectedMedia["kind"],
    mediaType,
    extension: EXTENSIONS[mediaType],
    width: size?.width ?? null,
    height: size?.height ?? null,
    duration: duration > 0 && Number.isFinite(duration) ? Number(duration.toFixed(3)) : null,
    bytes,
  };
}

function readOrRefuse(format: Format, file: View): Reading {
  try {
    return format.read(file);
  } catch (cause) {
    // A `RangeError` is the view's answer to a read past the end.
    if (!(cause instanceof Damage || cause instanceof RangeError)) throw cause;
    const fault = cause instanceof Damage ? cause.message : CUT_SHORT;
    throw new Refusal(422, `The ${format.name} file is damaged: ${fault}`, { cause });
  }
}
