import { Buffer } from "node:buffer";
import { exportPublicKeyPem } from "@misskey-dev/node-http-message-signatures";

export const RSA = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };

export interface RsaKey {
  privateKey: CryptoKey;
  publicKeyPem: string;
}

export interface Ed25519Key {
  privateKey: CryptoKey;
  publicKeyMultibase: string;
}

const POOL_SIZE = 6;
const pool: Promise<RsaKey>[] = [];
let turn = 0;

/**
 * RSA keys are slow to make, so the process hands out a few in turn: any six in a row differ.
 * The result is never `except`.
 */
export async function nextRsaKey(except?: RsaKey): Promise<RsaKey> {
  const slot = turn++ % POOL_SIZE;
  pool[slot] ??= generateRsaKey();
  const key = await pool[slot];
  return key === except ? nextRsaKey(except) : key;
}

async function generateRsaKey(): Promise<RsaKey> {
  const algorithm = { ...RSA, modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) };
  const { privateKey, publicKey } = await generatePair(algorithm);
  return { privateKey, publicKeyPem: await exportPublicKeyPem(publicKey) };
}

/** The multicodec prefix of an Ed25519 public key. */
const ED25519_PUB = Buffer.of(0xed, 0x01);

export async function generateEd25519Key(): Promise<Ed25519Key> {
  const { privateKey, publicKey } = await generatePair({ name: "Ed25519" });
  const raw = Buffer.from((await crypto.subtle.exportKey("raw", publicKey)) as ArrayBuffer);
  return { privateKey, publicKeyMultibase: toMultibase(Buffer.concat([ED25519_PUB, raw])) };
}

export function importEd25519Key(publicKeyMultibase: string): Promise<CryptoKey> {
  const bytes = fromMultibase(publicKeyMultibase);
  if (!ED25519_PUB.equals(bytes.subarray(0, 2))) throw new Error("not an Ed25519 key");
  return crypto.subtle.importKey("raw", bytes.subarray(2), "Ed25519", false, ["verify"]);
}

function generatePair(algorithm: { name: string }): Promise<CryptoKeyPair> {
  return crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]) as Promise<CryptoKeyPair>;
}

const BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

export function toMultibase(bytes: Uint8Array): string {
  return `z${rebase([...bytes], 256n, 58n).reduce((text, digit) => text + BASE58[digit], "")}`;
}

export function fromMultibase(text: string): Uint8Array {
  const digits = [...text.slice(1)].map((letter) => BASE58.indexOf(letter));
  if (text[0] !== "z" || digits.includes(-1)) throw new Error(`not base58btc: ${text}`);
  return Uint8Array.from(rebase(digits, 58n, 256n));
}

/** Rewrites a number in another base, keeping each leading zero as base58btc does. */
function rebase(digits: number[], from: bigint, to: bigint): number[] {
  const result: number[] = [];
  let number = digits.reduce((sum, digit) => sum * from + BigInt(digit), 0n);
  for (; number > 0n; number /= to) result.unshift(Number(number % to));
  for (let index = 0; digits[index] === 0; index++) result.unshift(0);
  return result;
}
