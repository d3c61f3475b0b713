import { Buffer } from "node:buffer";
import { insist } from "../platform/input.ts";
import { isSameSecret, newSecret } from "../platform/secrets.ts";

/** The most that Workers allow. Stored with each hash, so that it can rise. */
const ITERATIONS = 100_000;
const SHORTEST = 8;
const LONGEST = 1024;

async function derive(password: string, salt: string, iterations: number): Promise<string> {
  const secret = Buffer.from(password.normalize("NFKC"));
  const key = await crypto.subtle.importKey("raw", secret, "PBKDF2", false, ["deriveBits"]);
  const algorithm = { name: "PBKDF2", hash: "SHA-256", salt: Buffer.from(salt), iterations };
  const hash = Buffer.from(await crypto.subtle.deriveBits(algorithm, key, 256));
  return `pbkdf2-sha256$${iterations}$${salt}$${hash.toString("base64url")}`;
}

export function hashPassword(password: string): Promise<string> {
  insist(
    password.length >= SHORTEST && password.length <= LONGEST,
    `password must have from ${SHORTEST} to ${LONGEST} characters`,
  );
  return derive(password, newSecret(16), ITERATIONS);
}

export async function isPassword(password: string, hash: string | null): Promise<boolean> {
  const [, iterations, salt] = hash?.split("$") ?? [];
  if (!hash || !salt) return false;
  return isSameSecret(await derive(password, salt, Number(iterations)), hash);
}
