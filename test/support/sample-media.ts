import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";

/** Every sample that carries a location has this text in it, so a test can look for it. */
export const LOCATION = "+48.8584+002.2945/";
/** Stands in for a colour profile, which viewers ignore when they cannot read it. */
export const PROFILE = "sample colour profile";

type Part = string | ArrayLike<number>;
type Bytes = Uint8Array<ArrayBuffer>;

export function bytes(...parts: Part[]): Bytes {
  const buffers = parts.map((part) =>
    typeof part === "string" ? Buffer.from(part, "latin1") : Uint8Array.from(part),
  );
  return new Uint8Array(Buffer.concat(buffers));
}

export function contains(file: Uint8Array, text: string): boolean {
  return Buffer.from(file).includes(text, 0, "latin1");
}

export const zeros = (length: number) => new Uint8Array(length);
export const be = (width: number, ...values: number[]) =>
  values.flatMap((value) =>
    Array.from(
      { length: width },
      (_, index) => Math.floor(value / 256 ** (width - 1 - index)) & 255,
    ),
  );
export const le = (width: number, ...values: number[]) =>
  values.flatMap((value) => be(width, value).reverse());

/** An orientation, and a GPS directory with a latitude and `LOCATION` as the area's name. */
export function exif(orientation: number, order: "MM" | "II" = "MM"): Bytes {
  const int = order === "MM" ? be : le;
  const entry = (tag: number, type: number, count: number, value: Part) =>
    bytes(int(2, tag, type), int(4, count), value);
  return bytes(
    bytes(order, int(2, 42), int(4, 8)),
    bytes(
      int(2, 2),
      entry(0x112, 3, 1, int(2, orientation, 0)),
      entry(0x8825, 4, 1, int(4, 38)),
      zeros(4),
    ),
    bytes(
      int(2, 2),
      entry(2, 5, 3, int(4, 68)),
      entry(0x1c, 7, LOCATION.length, int(4, 92)),
      zeros(4),
    ),
    int(4, 48, 1, 51, 1, 30, 1),
    LOCATION,
  );
}

export function pngChunk(type: string, ...parts: Part[]): Bytes {
  const body = bytes(type, ...parts);
  return bytes(be(4, body.length - 4), body, be(4, crc32(body)));
}

/** A green PNG, with any further `chunks` before its pixels. */
export function png(width = 4, height = 3, ...chunks: Part[]): Bytes {
  return bytes(
    "\x89PNG\r\n\x1a\n",
    pngChunk("IHDR", be(4, width, height), [1, 3, 0, 0, 0]),
    ...chunks,
    pngChunk("PLTE", [0x25, 0x66, 0x4a]),
    pngChunk("IDAT", deflateSync(zeros(height * (1 + Math.ceil(width / 8))))),
    pngChunk("IEND"),
  );
}

export function jpegSegment(marker: number, ...parts: Part[]): Bytes {
  const body = bytes(...parts);
  return bytes([0xff, marker], be(2, body.length + 2), body);
}

/** A grey JPEG, with any further `segments` at its start. */
export function jpeg(width = 16, height = 8, ...segments: Part[]): Bytes {
  // Each Huffman table has the one code "0", so a flat block of 8 by 8 is two zero bits.
  const table = (id: number) => jpegSegment(0xc4, [id, 1], zeros(16));
  return bytes(
    [0xff, 0xd8],
    ...segments,
    jpegSegment(0xdb, [0], zeros(64).fill(1)),
    jpegSegment(0xc0, [8], be(2, height, width), [1, 1, 0x11, 0]),
    table(0x00),
    table(0x10),
    jpegSegment(0xda, [1, 1, 0, 0, 63, 0]),
    zeros(Math.ceil((Math.ceil(width / 8) * Math.ceil(height / 8)) / 4)),
    [0xff, 0xd9],
  );
}

/** A photo as a phone saves it. By default it is stored 16 by 8 and shown 8 by 16. */
export function jpegWithGps({ width = 16, height = 8, orientation = 6 } = {}): Bytes {
  return jpeg(
    width,
    height,
    jpegSegment(0xe1, "Exif\0\0", exif(orientation)),
    jpegSegment(0xe1, "http://ns.adobe.com/xap/1.0/\0", LOCATION),
    jpegSegment(0xe2, "ICC_PROFILE\0\x01\x01", PROFILE),
    jpegSegment(0xed, "Photoshop 3.0\0", LOCATION),
  );
}

/** A GIF whose one frame is one pixel, with any `extensions` before it. */
export function gif(width = 1, height = 1, ...extensions: Part[]): Bytes {
  const frame = bytes(",", le(2, 0, 0, 1, 1), [0, 2, 2, 0x44, 0x01, 0]);
  return bytes("GIF89a", le(2, width, height), [0x80, 0, 0], zeros(6), ...extensions, frame, ";");
}

export function riffChunk(type: string, ...parts: Part[]): Bytes {
  const body = bytes(...parts);
  return bytes(type, le(4, body.length), body, zeros(body.length % 2));
}

/** A lossless WebP of one colour. With `chunks` it takes the extended form, flagged for EXIF and XMP. */
export function webp(width = 4, height = 3, ...chunks: Part[]): Bytes {
  const size = le(4, width - 1 + (height - 1) * 2 ** 14);
  const pixels = riffChunk("VP8L", [0x2f], size, [0x88, 0x88, 0x08]);
  const header = chunks.length ? riffChunk("VP8X", le(4, 0x0c), le(3, width - 1, height - 1)) : "";
  return riffChunk("RIFF", "WEBP", header, pixels, ...chunks);
}

export function box(type: string, ...parts: Part[]): Bytes {
  const body = bytes(...parts);
  return bytes(be(4, body.length + 8), type, body);
}

/** An MP4 of one JPEG frame, or of silence, with a location in its user data, metadata and a GPS track. */
export function mp4({
  width = 64,
  height = 48,
  seconds = 2,
  rotated = false,
  brand = "isom",
  audioOnly = false,
} = {}): Bytes {
  const one = 0x10000;
  const matrix = be(4, ...(rotated ? [0, one, 0, -one, 0] : [one, 0, 0, 0, one]), 0, 0, 0, 2 ** 30);
  const fileType = box("ftyp", brand, zeros(4), brand);
  const clock = be(4, 0, 0, 0, 1000, seconds * 1000);
  const content = audioOnly ? zeros(16) : jpeg(width, height);
  const entry = (codec: string, ...parts: Part[]) => box(codec, zeros(6), be(2, 1), ...parts);
  const codec = audioOnly
    ? entry("sowt", zeros(8), be(2, 1, 16, 0, 0, 8000, 0))
    : entry(
        "jpeg",
        zeros(16),
        be(2, width, height, 72, 0, 72, 0, 0, 0, 1),
        zeros(32),
        be(2, 24, -1),
      );
  const track = (id: number, kind: string, format: Part, offset: number, length: number) => {
    const tables = box(
      "stbl",
      box("stsd", be(4, 0, 1), format),
      box("stts", be(4, 0, 1, 1, seconds * 1000)),
      box("stsc", be(4, 0, 1, 1, 1, 1)),
      box("stsz", be(4, 0, 0, 1, length)),
      box("stco", be(4, 0, 1, fileType.length + 8 + offset)),
    );
    return box(
      "trak",
      box(
        "tkhd",
        be(4, 3, 0, 0, id, 0, seconds * 1000),
        zeros(16),
        matrix,
        be(4, width * one, height * one),
      ),
      box(
        "mdia",
        box("mdhd", clock, zeros(4)),
        box("hdlr", zeros(8), kind, zeros(13)),
        box("minf", tables),
      ),
    );
  };
  return bytes(
    fileType,
    box("mdat", content, LOCATION),
    box(
      "moov",
      box("mvhd", clock, be(4, one), be(2, 256), zeros(10), matrix, zeros(24), be(4, 3)),
      track(1, audioOnly ? "soun" : "vide", codec, 0, content.length),
      track(2, "meta", entry("mett", "\0text/plain\0"), content.length, LOCATION.length),
      box("udta", box("\xa9xyz", be(2, LOCATION.length, 0), LOCATION)),
      box("meta", zeros(4), box("ilst", LOCATION)),
    ),
  );
}

/** A silent MP3. Each frame is 96 bytes and lasts 24 ms, so the default is 1.2 seconds. */
export function mp3(frames = 50): Bytes {
  return bytes(...Array.from({ length: frames }, () => bytes([0xff, 0xfb, 0x14, 0xc0], zeros(92))));
}

/** A silent WAV, with any further `chunks` before its sound. */
export function wav(seconds = 0.1, ...chunks: Part[]): Bytes {
  const format = riffChunk("fmt ", le(2, 1, 1), le(4, 8000, 16000), le(2, 2, 16));
  return riffChunk("RIFF", "WAVE", format, ...chunks, riffChunk("data", zeros(16000 * seconds)));
}
