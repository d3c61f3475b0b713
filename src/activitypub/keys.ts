import { Buffer } from "node:buffer";
import { exportMultibaseKey, exportSpki } from "@fedify/vocab-runtime";
import { type App, perInvocation, perIsolate } from "../platform/app.ts";
import { BoundedMap } from "../platform/bounded-map.ts";
import { columnsAndValues, type Sql, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import { SYSTEM_ACTORS } from "./system-actors.ts";

const RSA = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
const ED25519 = { name: "Ed25519" };

/** Private keys are PKCS#8 in base64; the public ones are as the actor document shows them. */
export interface SigningKeys {
  /** The actor's path, such as `/users/alice`. */
  owner: string;
  rsaPrivate: string;
  rsaPublic: string;
  ed25519Private: string;
  ed25519Public: string;
}

export interface Signer {
  keyId: URL;
  privateKey: CryptoKey;
}

async function generatePair(algorithm: SubtleCryptoGenerateKeyAlgorithm): Promise<CryptoKeyPair> {
  return (await crypto.subtle.generateKey(algorithm, true, ["sign", "verify"])) as CryptoKeyPair;
}

async function exportPrivateKey(key: CryptoKey): Promise<string> {
  const bytes = (await crypto.subtle.exportKey("pkcs8", key)) as ArrayBuffer;
  return Buffer.from(bytes).toString("base64");
}

/** Not Fedify's generator: its RSA keys have 4,096 bits, and each signature costs several times more. */
export async function generateKeys(owner: string): Promise<SigningKeys> {
  const publicExponent = new Uint8Array([1, 0, 1]);
  const rsa = await generatePair({ ...RSA, modulusLength: 2048, publicExponent });
  const ed25519 = await generatePair(ED25519);
  return {
    owner,
    rsaPrivate: await exportPrivateKey(rsa.privateKey),
    rsaPublic: await exportSpki(rsa.publicKey),
    ed25519Private: await exportPrivateKey(ed25519.privateKey),
    ed25519Public: await exportMultibaseKey(ed25519.publicKey),
  };
}

export function insertKeys(keys: SigningKeys): Sql {
  return sql`INSERT OR IGNORE INTO signing_keys ${columnsAndValues(keys)}`;
}

async function readKeys(app: App, owner: string): Promise<SigningKeys> {
  const select = sql`SELECT * FROM signing_keys WHERE owner = ${owner}`;
  let keys = await app.db.first<SigningKeys>(select);
  if (!keys && SYSTEM_ACTORS.some(({ path }) => path === owner)) {
    // Made on first use. Of two isolates that race, both go on with the one that was stored.
    await app.db.write(insertKeys(await generateKeys(owner)));
    keys = await app.db.first<SigningKeys>(select);
  }
  if (!keys) throw new Error(`${owner} has no keys`);
  return keys;
}

const loadedKeys = perInvocation(() => new Map<string, Promise<SigningKeys>>());

export function keysOf(app: App, owner: string): Promise<SigningKeys> {
  const keys = loadedKeys(app).get(owner) ?? readKeys(app, owner);
  loadedKeys(app).set(owner, keys);
  return keys;
}

// By the key's own text, so an entry can never be stale.
const importedKeys = perIsolate(() => new BoundedMap<string, CryptoKey>(64));

async function importPrivateKey(
  app: App,
  text: string,
  algorithm: SubtleCryptoImportKeyAlgorithm,
): Promise<CryptoKey> {
  const key =
    importedKeys(app).get(text) ??
    (await crypto.subtle.importKey("pkcs8", Buffer.from(text, "base64"), algorithm, true, [
      "sign",
    ]));
  importedKeys(app).set(text, key);
  return key;
}

function keyIds(app: App, owner: string): { rsa: string; ed25519: string } {
  return { rsa: `${app.origin}${owner}#main-key`, ed25519: `${app.origin}${owner}#ed25519-key` };
}

export async function rsaSigner(app: App, keys: SigningKeys): Promise<Signer> {
  const privateKey = await importPrivateKey(app, keys.rsaPrivate, RSA);
  return { keyId: new URL(keyIds(app, keys.owner).rsa), privateKey };
}

export async function ed25519Signer(app: App, keys: SigningKeys): Promise<Signer> {
  const privateKey = await importPrivateKey(app, keys.ed25519Private, ED25519);
  return { keyId: new URL(keyIds(app, keys.owner).ed25519), privateKey };
}

/** The members of an actor document that publish its keys. */
export function writePublicKeys(app: App, keys: SigningKeys): JsonObject {
  const actor = app.origin + keys.owner;
  const ids = keyIds(app, keys.owner);
  return {
    publicKey: { id: ids.rsa, owner: actor, publicKeyPem: keys.rsaPublic },
    assertionMethod: [
      {
        id: ids.ed25519,
        type: "Multikey",
        controller: actor,
        publicKeyMultibase: keys.ed25519Public,
      },
    ],
  };
}
