// Draft-cavage's `(request-target)` includes the query. Fedify 2.4 leaves it out, in signing and
// in verifying, so it fails with Mastodon, Misskey and GoToSocial on a collection's pages and on
// WordPress's `?rest_route=` inboxes. These two functions stand in for it on a URL with a query.

import { Buffer } from "node:buffer";
import { HOUR } from "../../platform/time.ts";
import type { Signer } from "../keys.ts";

const TARGET = "(request-target)";
const ALGORITHM = "RSASSA-PKCS1-v1_5";

function signingString(request: Request, names: string[]): Uint8Array {
  const { host, pathname, search } = new URL(request.url);
  const values: Record<string, string> = {
    [TARGET]: `${request.method.toLowerCase()} ${pathname}${search}`,
    host,
  };
  const lines = names.map((name) => `${name}: ${values[name] ?? request.headers.get(name)}`);
  return Buffer.from(lines.join("\n"));
}

/** `request` must carry its `Digest` already, if it has a body. */
export async function signWithQuery(request: Request, signer: Signer): Promise<Request> {
  request.headers.set("Date", new Date().toUTCString());
  const names = [TARGET, "host", ...request.headers.keys()];
  const bytes = await crypto.subtle.sign(
    ALGORITHM,
    signer.privateKey,
    signingString(request, names),
  );
  const signature = Buffer.from(bytes).toString("base64");
  request.headers.set(
    "Signature",
    `keyId="${signer.keyId}",algorithm="rsa-sha256",headers="${names.join(" ")}",signature="${signature}"`,
  );
  return request;
}

/** For a GET only: our inboxes have no query, so there is no digest to check. */
export async function verifyWithQuery(request: Request, publicKey: CryptoKey): Promise<boolean> {
  const header = request.headers.get("Signature") ?? "";
  const names = /\bheaders="([^"]*)"/.exec(header)?.[1]?.split(" ") ?? [];
  const signature = Buffer.from(/\bsignature="([^"]*)"/.exec(header)?.[1] ?? "", "base64");
  const age = Date.now() - Date.parse(request.headers.get("Date") ?? "");
  return (
    request.method === "GET" &&
    Math.abs(age) <= HOUR &&
    names.includes(TARGET) &&
    names.includes("date") &&
    crypto.subtle.verify(ALGORITHM, publicKey, signature, signingString(request, names))
  );
}
