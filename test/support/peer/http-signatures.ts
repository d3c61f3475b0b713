import { Buffer } from "node:buffer";
import {
  genRFC3230DigestHeader,
  parseAndImportPublicKey,
  parseDraftRequest,
  RFC9421SignatureBaseFactory,
  signAsDraftToRequest,
  verifyDraftSignature,
  verifyRFC3230DigestHeader,
  verifyRFC9530DigestHeader,
} from "@misskey-dev/node-http-message-signatures";
import peertube from "@peertube/http-signature";
import type { Keyring, PublicKey } from "./keyring.ts";
import { RSA } from "./keys.ts";

export type Scheme = "cavage" | "rfc9421";

export interface Signer {
  keyId: string;
  privateKey: CryptoKey;
}

/** What a signature claims, and the check of that claim against a key. */
interface Claim {
  keyId: string;
  verifies: (key: PublicKey) => Promise<boolean>;
}

/** A request in the shape of `node:http`, which both libraries read. */
interface Message {
  method: string;
  url: string;
  headers: Record<string, string>;
}

const MAX_SKEW_MS = 60 * 60 * 1000;

function messageOf(request: Request): Message {
  const { host, pathname, search } = new URL(request.url);
  const headers = { ...Object.fromEntries(request.headers), host };
  return { method: request.method, url: pathname + search, headers };
}

// Misskey's library builds an RFC 9421 signature base, but neither signs nor verifies one.
function signatureBases(request: Request, message: Message): RFC9421SignatureBaseFactory<Message> {
  return new RFC9421SignatureBaseFactory(message, new URL(request.url).protocol.slice(0, -1));
}

export interface Coverage {
  /** The components to sign, in place of the usual ones. */
  covers?: string[];
  /** When an RFC 9421 signature ends. */
  expires?: Date;
}

function seconds(date: Date): number {
  return Math.floor(date.getTime() / 1000);
}

/** Returns a copy of the request with a date, a digest of any body, and a signature. */
export async function signRequest(
  request: Request,
  signer: Signer,
  scheme: Scheme | "none",
  date: Date,
  { covers, expires }: Coverage = {},
): Promise<Request> {
  const body = request.method === "GET" ? undefined : new Uint8Array(await request.arrayBuffer());
  const digest = body && (await genRFC3230DigestHeader(body, "SHA-256"));
  const message = messageOf(request);
  const { headers } = message;
  headers.date = date.toUTCString();
  if (scheme === "rfc9421") {
    if (digest) headers["content-digest"] = digest.replace(/^SHA-256=(.*)/, "sha-256=:$1:");
    const covered = covers ?? ["@method", "@target-uri", ...(digest ? ["content-digest"] : [])];
    const list = covered.map((name) => `"${name}"`).join(" ");
    const times = `created=${seconds(date)}${expires ? `;expires=${seconds(expires)}` : ""}`;
    headers["signature-input"] = `sig1=(${list});${times};keyid="${signer.keyId}"`;
    const base = Buffer.from(signatureBases(request, message).generate("sig1"));
    const signature = await crypto.subtle.sign(RSA, signer.privateKey, base);
    headers.signature = `sig1=:${Buffer.from(signature).toString("base64")}:`;
  } else {
    if (digest) headers.digest = digest;
    const covered = ["(request-target)", "host", "date"];
    covered.push(...(digest ? ["digest", "content-type"] : ["accept"]));
    if (scheme === "cavage") await signAsDraftToRequest(message, signer, covers ?? covered);
  }
  return new Request(request.url, { method: request.method, headers, body });
}

export function schemeOf({ headers }: Request): Scheme | "none" {
  if (headers.has("signature-input")) return "rfc9421";
  return headers.has("signature") ? "cavage" : "none";
}

/** The key that a request names, whether or not its signature is good. */
export function keyIdOf({ headers }: Request): string | undefined {
  const parameters = headers.get("signature-input") ?? headers.get("signature");
  return parameters?.match(/keyid="([^"]*)"/i)?.[1];
}

/** Checks date, digest and signature. Returns the signer's actor id, or throws the reason. */
export async function verifyRequest(
  request: Request,
  body: Uint8Array | undefined,
  keyring: Keyring,
): Promise<string> {
  const read = schemeOf(request) === "rfc9421" ? readRfc9421 : readCavage;
  const { keyId, verifies } = await read(request, body);
  return keyring.signer(keyId, verifies);
}

/** Both Misskey's and PeerTube's verifier must accept a draft-cavage signature. */
async function readCavage(request: Request, body?: Uint8Array): Promise<Claim> {
  const message = messageOf(request);
  checkDate(Date.parse(message.headers.date ?? ""));
  if (body && !(await verifyRFC3230DigestHeader(message, body, true))) {
    throw new Error("the digest is missing or does not match the body");
  }
  const covered = ["(request-target)", "host", "date", ...(body ? ["digest"] : [])];
  const forMisskey = parseDraftRequest(message, {
    requiredComponents: { draft: covered },
    clockSkew: { delay: MAX_SKEW_MS, forward: MAX_SKEW_MS },
  }).value;
  const forPeertube = peertube.parseRequest(message, { clockSkew: MAX_SKEW_MS / 1000 });
  return {
    keyId: forMisskey.keyId,
    verifies: async ({ publicKeyPem }) =>
      (await verifyDraftSignature(forMisskey, publicKeyPem)) &&
      peertube.verifySignature(forPeertube, publicKeyPem),
  };
}

async function readRfc9421(request: Request, body?: Uint8Array): Promise<Claim> {
  const message = messageOf(request);
  const bases = signatureBases(request, message);
  const [input] = bases.requestSignatureInput ?? [];
  if (!input) throw new Error("the Signature-Input header is empty");
  const [label, [components, parameters]] = input;
  checkDate(Number(parameters.get("created")) * 1000);
  if (Number(parameters.get("expires")) * 1000 < Date.now()) {
    throw new Error("the signature has expired");
  }
  if (body && !(await verifyRFC9530DigestHeader(message, body))) {
    throw new Error("the digest is missing or does not match the body");
  }
  for (const name of ["@method", "@target-uri", ...(body ? ["content-digest"] : [])]) {
    if (!components.some(([covered]) => covered === name)) {
      throw new Error(`the signature does not cover ${name}`);
    }
  }
  const signatures = message.headers.signature?.matchAll(/([^\s,=]+)=:([^:]*):/g) ?? [];
  const signature = [...signatures].find(([, name]) => name === label)?.[2];
  if (!signature) throw new Error(`no signature has the label ${label}`);
  const base = Buffer.from(bases.generate(label));
  return {
    keyId: String(parameters.get("keyid")),
    verifies: async ({ publicKeyPem }) => {
      const alg = parameters.get("alg")?.toString();
      const { publicKey } = await parseAndImportPublicKey(publicKeyPem, ["verify"], alg);
      const value = Buffer.from(signature, "base64");
      return crypto.subtle.verify(publicKey.algorithm.name, publicKey, value, base);
    },
  };
}

function checkDate(signedAt: number): void {
  if (Number.isNaN(signedAt)) throw new Error("the date is missing or unreadable");
  if (Math.abs(Date.now() - signedAt) > MAX_SKEW_MS) {
    throw new Error("the date is more than an hour from now");
  }
}
