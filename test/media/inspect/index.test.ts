import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { inspectMedia, SUPPORTED_MEDIA_TYPES } from "../../../src/media/inspect/index.ts";
import { Refusal } from "../../../src/platform/errors.ts";
import {
  box,
  bytes,
  contains,
  exif,
  gif,
  jpeg,
  jpegSegment,
  jpegWithGps,
  LOCATION,
  mp3,
  mp4,
  png,
  pngChunk,
  riffChunk,
  wav,
  webp,
  zeros,
} from "../../support/sample-media.ts";
import { flac, ID3_TAG, ogg, webm } from "./containers.ts";

const SAMPLES = [
  ["image/jpeg", "jpg", 8, 16, null, jpegWithGps()],
  ["image/png", "png", 40, 30, null, png(40, 30, pngChunk("eXIf", exif(3)))],
  ["image/gif", "gif", 5, 4, null, gif(5, 4, "!\xfe", [LOCATION.length], LOCATION, [0])],
  ["image/webp", "webp", 4, 3, null, webp(4, 3, riffChunk("EXIF", exif(3)))],
  ["video/mp4", "mp4", 64, 48, 2, mp4()],
  ["video/quicktime", "mov", 64, 48, 2, mp4({ brand: "qt  " })],
  ["video/webm", "webm", 64, 48, 2, webm()],
  ["audio/mp4", "m4a", null, null, 2, mp4({ audioOnly: true })],
  ["audio/webm", "weba", null, null, 2, webm({ audioOnly: true })],
  ["audio/mpeg", "mp3", null, null, 0.12, bytes(ID3_TAG, mp3(5))],
  ["audio/ogg", "ogg", null, null, 2, ogg()],
  ["audio/wav", "wav", null, null, 0.01, wav(0.01, riffChunk("guan", LOCATION))],
  ["audio/flac", "flac", null, null, 2, bytes(ID3_TAG, flac())],
];

/** The result or the refusal; any other error fails the test. */
function outcome(file) {
  try {
    return inspectMedia(file);
  } catch (error) {
    if (error instanceof Refusal && error.status === 422) return error;
    throw error;
  }
}

it("supports the types that have a sample here", () => {
  expect(SUPPORTED_MEDIA_TYPES).toEqual(SAMPLES.map(([type]) => type));
});

describe.each(SAMPLES)("%s", (mediaType, extension, width, height, duration, file) => {
  it("is told from its bytes, wherever they lie in their buffer", () => {
    const result = inspectMedia(bytes("pad", file, "pad").subarray(3, -3));
    expect(result).toMatchObject({
      kind: mediaType.split("/")[0],
      mediaType,
      extension,
      width,
      height,
      duration,
    });
  });

  it("loses its location once and for all, while the input keeps it", () => {
    const input = file.slice();
    const result = inspectMedia(input);
    expect([contains(input, LOCATION), contains(result.bytes, LOCATION)]).toEqual([true, false]);
    expect(input).toEqual(file);
    expect(inspectMedia(result.bytes)).toEqual(result);
  });

  it("gives a sane result or a refusal, however it is damaged", () => {
    const position = fc.nat(file.length - 1);
    const patch = fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
      fc.constantFrom([0], [0xff], [0, 0, 0, 0], [0, 0, 0, 1], [0xff, 0xff, 0xff, 0xff]),
    );
    const edits = fc.array(fc.tuple(position, patch, fc.nat(4)), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(edits, fc.boolean(), (changes, shifts) => {
        let damaged = file;
        for (const [at, added, removed] of changes) {
          const rest = damaged.subarray(at + (shifts ? removed : added.length));
          damaged = bytes(damaged.subarray(0, at), added, rest);
        }
        const result = outcome(damaged);
        if (result instanceof Refusal) return;
        for (const number of [result.width, result.height, result.duration]) {
          expect(number === null || (Number.isFinite(number) && number >= 0)).toBe(true);
        }
      }),
      { seed: 3, numRuns: 400 },
    );
  });

  // These do not state their length, so what is left of one may be a shorter recording.
  const mayEndAnywhere = ["audio/mpeg", "audio/ogg", "audio/flac"].includes(mediaType);

  it(mayEndAnywhere ? "never shows its location when cut" : "is refused when cut anywhere", () => {
    for (let length = 0; length < file.length; length++) {
      const result = outcome(file.subarray(0, length));
      const isRight =
        result instanceof Refusal || (mayEndAnywhere && !contains(result.bytes, LOCATION));
      expect(isRight, `cut at ${length}`).toBe(true);
    }
  });
});

it.each([
  ["is empty", zeros(0)],
  ["an SVG image", bytes('\xef\xbb\xbf<?xml version="1.0"?>\n<svg onload="alert(1)"/>')],
  ["an SVG image", bytes("\xff\xfe", [..."<svg/>"].join("\0"))],
  ["an HTML page", bytes("<!DOCTYPE html><svg></svg>")],
  ["a PDF document", bytes("%PDF-1.7")],
  ["no supported type; upload JPEG", bytes("Just some words")],
  ["A HEIC, AVIF or raw image cannot be uploaded", box("ftyp", "heic")],
  ["A Matroska file cannot be uploaded", webm({ docType: "matroska" })],
  ["arithmetic-coded", jpeg(8, 8, jpegSegment(0xc9))],
  ["The GIF file is damaged", bytes("GIF89a<script>alert(1)</script>")],
  ["The JPEG file is damaged: it ends too early", jpeg().subarray(0, -2)],
  ["its width or height is zero", png(0, 3)],
  ["the checksum of its IHDR chunk is wrong", png().fill(9, 19, 20)],
  ["too many parts", bytes(mp4(), "\0\0\0\x08free".repeat(100_001))],
])("refuses a file with the cause: %s", (cause, file) => {
  expect(outcome(file).message).toContain(cause);
});

it("does not copy a photo that has nothing to remove", () => {
  const file = jpeg();
  expect(inspectMedia(file).bytes.buffer).toBe(file.buffer);
});
