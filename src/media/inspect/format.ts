import type { View } from "image-size/types/view";
import { Refusal } from "../../platform/errors.ts";

/** The media types that are accepted, each with its file name extension. */
export const EXTENSIONS = {
  "image/jpeg": "jpg",
  "image/png": "png",
  "image/gif": "gif",
  "image/webp": "webp",
  "video/mp4": "mp4",
  "video/quicktime": "mov",
  "video/webm": "webm",
  "audio/mp4": "m4a",
  "audio/webm": "weba",
  "audio/mpeg": "mp3",
  "audio/ogg": "ogg",
  "audio/wav": "wav",
  "audio/flac": "flac",
} as const;

export interface Size {
  width: number;
  height: number;
}

export interface Reading {
  mediaType: keyof typeof EXTENSIONS;
  size?: Size;
  /** In seconds. */
  duration?: number;
  bytes: Uint8Array;
}

export interface Format {
  name: string;
  /** Whether the file starts as this format does. Never throws. */
  matches(file: View): boolean;
  /** Throws `Damage` or a `Refusal`; a read past the end of the file counts as `Damage`. */
  read(file: View): Reading;
}

/** A fault in a file's structure. The message completes "The PNG file is damaged: …". */
export class Damage extends Error {}

export const CUT_SHORT = "it ends too early";

/** Returns `end`, if a part may end there. */
export function within(limit: number, end: number): number {
  if (end > limit) throw new Damage(CUT_SHORT);
  return end;
}

/** The four-letter name of a chunk or box. */
export function fourCC(file: View, at: number): string {
  return String.fromCharCode(file.u8(at), file.u8(at + 1), file.u8(at + 2), file.u8(at + 3));
}

export function turned({ width, height }: Size): Size {
  return { width: height, height: width };
}

/** For a file that is sound, but of a kind that is not taken. */
export function unsupported(what: string, instead: string): Refusal {
  return new Refusal(422, `${what} cannot be uploaded; save it as ${instead}`);
}
