import { describe, expect, it } from "vitest";
import { inspectMedia } from "../../../src/media/inspect/index.ts";
import {
  be,
  box,
  bytes,
  contains,
  jpeg,
  LOCATION,
  mp3,
  mp4,
  wav,
  zeros,
} from "../../support/sample-media.ts";
import { flac, ID3_TAG, ogg, webm } from "./containers.ts";

describe("an MP4", () => {
  it("keeps its picture where it was, beside an erased GPS track", () => {
    const samples = box("mdat", jpeg(64, 48), zeros(LOCATION.length));
    expect(inspectMedia(mp4()).bytes.subarray(20, 20 + samples.length)).toEqual(samples);
  });

  it("has the size at which it is shown", () => {
    expect(inspectMedia(mp4({ rotated: true }))).toMatchObject({ width: 48, height: 64 });
  });

  it.each([
    ["XMP", box("uuid", zeros(16), LOCATION)],
    ["free space", box("free", LOCATION)],
    ["a box with a 64-bit length", bytes(be(4, 1), "meta", be(8, 16 + LOCATION.length), LOCATION)],
    ["a box that runs to the end", bytes(zeros(4), "udta", LOCATION)],
  ])("loses a location in %s, and nothing moves", (_, extra) => {
    const file = bytes(mp4(), extra);
    const result = inspectMedia(file).bytes;
    expect([contains(result, LOCATION), result.length]).toEqual([false, file.length]);
  });
});

describe("an MP3", () => {
  it.each([
    ["an ID3v2 tag and padding", bytes(ID3_TAG, zeros(9), mp3())],
    ["an ID3v1 tag", bytes(mp3(), "TAG", LOCATION.padEnd(125))],
    ["an APE tag", bytes(mp3(), "APETAGEX", LOCATION)],
    ["stray bytes", bytes(ID3_TAG, "junk\xff\xfb\x90", mp3(20), LOCATION, mp3(30), LOCATION)],
    ["a tag between two joined files", bytes(mp3(20), ID3_TAG, mp3(30))],
    ["half a frame at the end of a stream", mp3(51).subarray(0, -40)],
  ])("with %s becomes the plain sound", (_, file) => {
    expect(inspectMedia(file)).toMatchObject({ duration: 1.2, bytes: mp3() });
  });

  it("is refused when it has fewer frames than it says", () => {
    const file = mp3(51);
    file.set(bytes("Xing", be(4, 1, 50)), 21);
    expect(inspectMedia(file).duration).toBe(1.2);
    expect(() => inspectMedia(file.subarray(0, 2000))).toThrow("it ends too early");
  });
});

it("a FLAC file loses an ID3v1 tag", () => {
  expect(inspectMedia(bytes(flac(), "TAG", LOCATION.padEnd(125)))).toEqual(inspectMedia(flac()));
});

it("an Ogg file gets empty comments and true checksums", () => {
  expect(inspectMedia(ogg()).bytes).toEqual(ogg(zeros(20 * LOCATION.length)));
});

it("a browser's live WebM recording has a size but no duration", () => {
  const result = inspectMedia(webm({ live: true }));
  expect(result).toMatchObject({ width: 64, height: 48, duration: null });
  expect([contains(result.bytes, "a frame"), contains(result.bytes, LOCATION)]).toEqual([
    true,
    false,
  ]);
});

it("a WAV that was written to a pipe gets its true lengths", () => {
  expect(inspectMedia(wav().fill(0xff, 4, 8).fill(0xff, 40, 44)).bytes).toEqual(wav());
});
