// Fedify says only whether a signature verifies. These say why not, after it has refused.

import { createHash } from "node:crypto";
import { HOUR, SECOND } from "../../platform/time.ts";
import { coversEnough, hasExpired } from "./claims.ts";
import type { KeyHolder } from "./verify.ts";

function signedAt({ headers }: Request): number {
  const input = headers.get("Signature-Input");
  if (input === null) return Date.parse(headers.get("Date") ?? "");
  return Number(/;created=(\d+)/.exec(input)?.[1]) * SECOND;
}

function hasDigestOf({ headers }: Request, body: Uint8Array): boolean {
  const given = headers.get(headers.has("Signature-Input") ? "Content-Digest" : "Digest") ?? "";
  const digestBy = (algorithm: string): string =>
    createHash(algorithm).update(body).digest("base64");
  return ["sha256", "sha512", "sha1"].some((algorithm) =>
    given.includes(digestBy(algorithm).replace(/=+$/, "")),
  );
}

/** What is wrong with a POST's HTTP signature whichever key made it, so that none need be fetched. */
export function faultOfRequest(request: Request, body: Uint8Array): string | null {
  const age = Date.now() - signedAt(request);
  if (Number.isNaN(age)) return "it has no valid date";
  if (Math.abs(age) > HOUR) return "its date is more than an hour off, so it is stale";
  if (hasExpired(request)) return "it has expired";
  if (!hasDigestOf(request, body)) return "the digest is missing or does not match the body";
  return coversEnough(request) ? null : "it does not cover the method, the target and the digest";
}

export function faultOfKey(holder: KeyHolder, keyId: string | null): string {
  const isOwn = holder.keys.some(({ id }) => id === keyId) || keyId?.split("#")[0] === holder.uri;
  return isOwn
    ? "the signature does not match the actor's key"
    : "its key is not one of the actor's";
}
