// What a request says of its own HTTP signature, before any key is tried.

import { SECOND } from "../../platform/time.ts";

export type HttpScheme = "draft-cavage" | "rfc9421";

export function claimedHttpSignature(
  request: Request,
): { scheme: HttpScheme; keyId: string } | null {
  const input = request.headers.get("Signature-Input");
  const keyId = /\bkeyid="([^"]+)"/i.exec(input ?? request.headers.get("Signature") ?? "")?.[1];
  return keyId ? { scheme: input === null ? "draft-cavage" : "rfc9421", keyId } : null;
}

/** Every list in the header, overlapping ones too, so that a decoy cannot hide the real one. */
function coveredLists({ headers }: Request): string[][] {
  const input = headers.get("Signature-Input");
  const lists =
    input?.matchAll(/\(([^()]*)\)/g) ??
    (headers.get("Signature") ?? "").matchAll(/headers=(?="([^"]*)")/g);
  return [...lists].map(([, list = ""]) => list.replaceAll('"', "").split(/\s+/));
}

const METHOD = ["(request-target)", "@method"];
const PATH = ["(request-target)", "@target-uri", "@path", "@request-target"];
const HOST = ["host", "@target-uri", "@authority"];

/**
 * The signer chooses what is covered, and Fedify takes a POST's RFC 9421 signature without the body
 * and a GET's without the host. Any server that was sent such a GET could repeat it here.
 */
export function coversEnough(request: Request): boolean {
  const body = [request.headers.has("Signature-Input") ? "content-digest" : "digest"];
  const needed = [METHOD, PATH, request.method === "POST" ? body : HOST];
  return coveredLists(request).every((list) =>
    needed.every((names) => names.some((name) => list.includes(name))),
  );
}

/** Fedify heeds `expires` in draft-cavage only. */
export function hasExpired({ headers }: Request): boolean {
  const times = (headers.get("Signature-Input") ?? "").matchAll(/;\s*expires=(\d+)/g);
  return [...times].some(([, seconds]) => Number(seconds) * SECOND < Date.now());
}
