import { Buffer } from "node:buffer";
import { hash, timingSafeEqual } from "node:crypto";

/** Random and URL-safe. */
export function newSecret(bytes = 32): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(bytes))).toString("base64url");
}

/** SHA-256, as base64url. Enough for random secrets; passwords need a slow hash. */
export function digest(data: string | Uint8Array): string {
  return hash("sha256", data, "base64url");
}

export function isSameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(digest(given)), Buffer.from(digest(expected)));
}
