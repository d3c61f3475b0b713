import { decodeText } from "../platform/decode.ts";

/** Labels that say nothing once the bytes have turned out not to be UTF-8. */
const UNICODE = /^(utf-?(8|16.*)|(us-)?ascii)$/i;
/** Apache and nginx are often set to name this for every file, whatever it holds. */
const SERVER_DEFAULT = /^iso-8859-1$/i;

function labelOf(bytes: Uint8Array, contentType: string | null): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const [sent, declared] = [
    /charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType ?? "")?.[1],
    /<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/i.exec(start)?.[1],
  ].map((label) => (label === undefined || UNICODE.test(label) ? undefined : label));
  return sent === undefined || SERVER_DEFAULT.test(sent) ? (declared ?? sent) : sent;
}

/** Whole words of bad bytes are no Western text, but a code page that cannot be guessed. */
function isUnknownScript(text: string): boolean {
  const count = (runs: RegExp): number => text.length - text.replace(runs, "").length;
  const half = count(/[\u0080-\uffff]+/g) / 2;
  return count(/\ufffd+/g) > half && count(/[\u0080-\uffff]{5,}/g) > half;
}

/**
 * UTF-8 and UTF-16 are known by their bytes, whatever the labels say. Anything else is read in the
 * charset of the HTTP header, else of the XML declaration, else in Windows-1252 as browsers do.
 */
export function decodeFeed(bytes: Uint8Array, contentType: string | null): string {
  const label = labelOf(bytes, contentType);
  // It has only ASCII bytes, and so would pass for UTF-8.
  if (label?.toLowerCase() === "iso-2022-jp") return new TextDecoder(label).decode(bytes);
  try {
    return decodeText(bytes, label === undefined ? {} : { fallback: label });
  } catch (error) {
    if (label !== undefined) throw error;
    const lenient = new TextDecoder().decode(bytes);
    if (isUnknownScript(lenient)) throw error;
    // A summary cut in the middle of a character does not make the rest any less UTF-8.
    return /[\u0080-\ufffc]/.test(lenient)
      ? lenient
      : decodeText(bytes, { fallback: "windows-1252" });
  }
}
