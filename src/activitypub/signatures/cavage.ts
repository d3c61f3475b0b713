// Draft-cavage's `(request-target)` includes the query. Fedify 2.4 leaves it out, in signing and
// in verifying, so it fails with Mastodon, Misskey and GoToSocial on a collection's pages and on
// WordPress's `?rest_route=` inboxes. So we sign for ourselves, which also spares each delivery
// two copies of its request, and verify for ourselves when the URL has a query.

import { Buffer } from "node:buffer";
import { HOUR } from "../../platform/time.ts";
import type { Signer } from "../keys.ts";

const TARGET = "(request-target)";
const ALGORITHM = "RSASSA-PKCS1-v1_5";
const encoder = new TextEncoder();

function signingString(
  method: string,
  { host, pathname, search }: URL,
  names: string[],
  header: (name: string) => string | null | undefined,
): Uint8Array {
  const target = `${method.toLowerCase()} ${pathname}${search}`;
  const componentOf = (name: string): unknown =>
    name === TARGET ? target : name === "host" ? host : header(name);
  return encoder.encode(names.map((name) => `${name}: ${componentOf(name)}`).join("\n"));
}

/** Gives `covered`, whose names must be in lower case, with a date and the signature over them all. */
export async function signCavage(
  method: string,
  url: URL,
  covered: Record<string, string>,
  { privateKey, keyId }: Signer,
): Promise<Record<string, string>> {
  const headers: Record<string, string> = { date: new Date().toUTCString(), ...covered };
  const names = [TARGET, "host", ...Object.keys(headers)];
  const signed = signingString(method, url, names, (name) => headers[name]);
  const signature = Buffer.from(await crypto.subtle.sign(ALGORITHM, privateKey, signed)).toString(
    "base64",
  );
  headers.signature = `keyId="${keyId}",algorithm="rsa-sha256",headers="${names.join(" ")}",signature="${signature}"`;
  return headers;
}

/** For a GET only: our inboxes have no query, so there is no digest to check. */
export async function verifyWithQuery(
  { method, url, headers }: Request,
  publicKey: CryptoKey,
): Promise<boolean> {
  const header = headers.get("Signature") ?? "";
  const names = /\bheaders="([^"]*)"/.exec(header)?.[1]?.split(" ") ?? [];
  const signature = Buffer.from(/\bsignature="([^"]*)"/.exec(header)?.[1] ?? "", "base64");
  const age = Date.now() - Date.parse(headers.get("Date") ?? "");
  if (
    method !== "GET" ||
    !(Math.abs(age) <= HOUR) ||
    !names.includes(TARGET) ||
    !names.includes("date")
  )
    return false;
  const signed = signingString(method, new URL(url), names, (name) => headers.get(name));
  return crypto.subtle.verify(ALGORITHM, publicKey, signature, signed);
}
