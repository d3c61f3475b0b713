import { Refusal } from "./errors.ts";

type Utf16 = "utf-16le" | "utf-16be";

const SAMPLE_BYTES = 512;

/**
 * Reads text however it was saved: UTF-8 or UTF-16, with or without a byte-order mark.
 * Bytes that are neither, and carry no mark, are read in the `fallback` encoding.
 *
 * @throws {Refusal} `400`, naming the offset of the first byte that cannot be read.
 */
export function decodeText(bytes: Uint8Array, options: { fallback?: string } = {}): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    throw new Refusal(400, "The text is UTF-32, which is not supported; save it as UTF-8");
  }
  const utf16 = detectUtf16(bytes);
  const text = decodeStrictly(bytes, utf16 ?? "utf-8");
  if (text !== null) return text;
  if (utf16) throw unreadable("UTF-16", firstBadUtf16(bytes, utf16));
  if (options.fallback === undefined || startsWith(bytes, 0xef, 0xbb, 0xbf)) {
    throw unreadable("UTF-8", firstBadUtf8(bytes));
  }
  return decodeLegacy(bytes, options.fallback);
}

function startsWith(bytes: Uint8Array, ...prefix: number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function detectUtf16(bytes: Uint8Array): Utf16 | null {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return null;

  // A stray NUL in UTF-8 proves nothing: ask for two ASCII characters first, or a share of zeros.
  const start = Array.from(sample.subarray(0, 4), (byte) => (byte === 0 ? "0" : "x")).join("");
  if (start === "x0x0" || start === "x0") return "utf-16le";
  if (start === "0x0x" || start === "0x") return "utf-16be";
  let lean = 0;
  for (let at = 0; at + 1 < sample.length; at += 2) {
    lean += Number(sample[at + 1] === 0) - Number(sample[at] === 0);
  }
  if (Math.abs(lean) < Math.max(2, sample.length / 32)) return null;
  return lean > 0 ? "utf-16le" : "utf-16be";
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return null;
  }
}

function decodeLegacy(bytes: Uint8Array, label: string): string {
  try {
    const decoder = new TextDecoder(label, { fatal: true, ignoreBOM: false });
    // Node 20 reads windows-1252 as Latin-1, losing "€" and curly quotes, unless it streams.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (cause) {
    const offset = firstBadUtf8(bytes);
    const message = `The text is not UTF-8 (byte offset ${offset}) and cannot be read as "${label}"`;
    throw new Refusal(400, message, { cause });
  }
}

/** A lenient round trip changes the bytes first where they were bad. */
function firstBadUtf8(bytes: Uint8Array): number {
  const lenient = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true });
  const repaired = new TextEncoder().encode(lenient.decode(bytes));
  let offset = 0;
  while (offset < bytes.length && bytes[offset] === repaired[offset]) offset++;
  while (((repaired[offset] ?? 0) & 0xc0) === 0x80) offset--;
  return offset;
}

function firstBadUtf16(bytes: Uint8Array, encoding: Utf16): number {
  const highByte = encoding === "utf-16le" ? 1 : 0;
  const surrogateAt = (at: number): number =>
    at + 1 < bytes.length ? (bytes[at + highByte] ?? 0) & 0xfc : 0;
  let offset = 0;
  while (offset + 1 < bytes.length && surrogateAt(offset) !== 0xdc) {
    if (surrogateAt(offset) !== 0xd8) offset += 2;
    else if (surrogateAt(offset + 2) === 0xdc) offset += 4;
    else break;
  }
  return offset;
}

function unreadable(encoding: string, offset: number): Refusal {
  const message = `The text is not valid ${encoding} at byte offset ${offset}; save it as UTF-8`;
  return new Refusal(400, message);
}
