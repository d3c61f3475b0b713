import { imageSize } from "image-size";
import { describe, expect, it } from "vitest";
import { inspectMedia } from "../../../src/media/inspect/index.ts";
import {
  bytes,
  contains,
  exif,
  gif,
  jpeg,
  jpegSegment,
  jpegWithGps,
  LOCATION,
  PROFILE,
  png,
  pngChunk,
  riffChunk,
  webp,
} from "../../support/sample-media.ts";

const beforeEnd = (file, length, ...parts) =>
  bytes(file.subarray(0, -length), ...parts, file.subarray(-length));

describe("a JPEG", () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "keeps orientation %i and its colour profile",
    (orientation) => {
      const result = inspectMedia(jpegWithGps({ orientation }));
      expect([result.width, result.height]).toEqual(orientation < 5 ? [16, 8] : [8, 16]);
      expect(imageSize(result.bytes).orientation ?? 1).toBe(orientation);
      expect(contains(result.bytes, PROFILE)).toBe(true);
      expect(contains(result.bytes, LOCATION)).toBe(false);
    },
  );

  it("reads the orientation in either byte order", () => {
    expect(inspectMedia(jpeg(16, 8, jpegSegment(0xe1, "Exif\0\0", exif(8, "II")))).width).toBe(8);
  });

  it.each([
    ["a second picture after its end", bytes(jpeg(), jpegWithGps())],
    ["a thumbnail in a segment", jpeg(16, 8, jpegSegment(0xe0, "JFXX\0\x10", jpegWithGps()))],
    ["a comment", jpeg(16, 8, jpegSegment(0xfe, LOCATION))],
    ["metadata after its pixels", beforeEnd(jpeg(), 2, jpegSegment(0xe1, "Exif\0\0", exif(6)))],
    ["EXIF data that cannot be read", jpeg(16, 8, jpegSegment(0xe1, "Exif\0\0MM", LOCATION))],
    ["padding between segments", jpeg(16, 8, jpegSegment(0xfe), [0, 0, 0xff, 0xff])],
  ])("with %s becomes the plain picture", (_, file) => {
    expect(inspectMedia(file).bytes).toEqual(jpeg());
  });

  it.each([0, 1, 2, 3])(
    "keeps escaped bytes and restarts in its pixels, shifted by %i",
    (shift) => {
      const file = beforeEnd(
        jpeg(),
        2,
        "\x7f".repeat(shift),
        [0xff, 0, 1, 2, 3, 4, 5, 0xff, 0xd3, 0xfe],
      );
      expect(inspectMedia(bytes(file, LOCATION)).bytes).toEqual(file);
    },
  );
});

describe("a PNG", () => {
  it("keeps its colour profile and animation, and loses text and what follows its end", () => {
    const kept = [pngChunk("iCCP", PROFILE), pngChunk("acTL", "12345678")];
    const dropped = ["tEXt", "zTXt", "iTXt", "prVt"].map((type) => pngChunk(type, LOCATION));
    expect(inspectMedia(bytes(png(4, 3, ...dropped, ...kept), LOCATION)).bytes).toEqual(
      png(4, 3, ...kept),
    );
  });

  it("keeps its orientation", () => {
    const result = inspectMedia(png(4, 3, pngChunk("eXIf", exif(6))));
    expect([result.width, result.height, imageSize(result.bytes).orientation]).toEqual([3, 4, 6]);
    expect(contains(result.bytes, LOCATION)).toBe(false);
  });

  it("ignores an orientation after the pixels, as browsers do", () => {
    const result = inspectMedia(beforeEnd(png(), 12, pngChunk("eXIf", exif(6))));
    expect(result).toMatchObject({ width: 4, bytes: png() });
  });
});

it("a GIF keeps its timing and looping, and loses comments and XMP", () => {
  const kept = ["!\xff\x0bNETSCAPE2.0\x03\x01\0\0\0", "!\xf9\x04\0\x0a\0\0\0"];
  const text = bytes([LOCATION.length], LOCATION, [0]);
  const file = gif(5, 4, "!\xfe", text, ...kept, "!\xff\x0bXMP DataXMP", text);
  expect(inspectMedia(file).bytes).toEqual(gif(5, 4, ...kept));
});

it.each([
  [1, "", 4, 0x00],
  [6, "", 3, 0x08],
  [6, "Exif\0\0", 3, 0x08],
])(
  "a WebP of orientation %i (prefix %j) flags just what it keeps",
  (code, prefix, width, flags) => {
    const chunks = [
      riffChunk("ICCP", PROFILE),
      riffChunk("EXIF", prefix, exif(code)),
      riffChunk("XMP ", LOCATION),
    ];
    const result = inspectMedia(webp(4, 3, ...chunks));
    expect([result.width, result.bytes[20]]).toEqual([width, flags]);
    expect([contains(result.bytes, PROFILE), contains(result.bytes, LOCATION)]).toEqual([
      true,
      false,
    ]);
  },
);
