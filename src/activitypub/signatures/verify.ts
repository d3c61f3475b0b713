import { type KeyCache, verifyJsonLd, verifyProof, verifyRequest } from "@fedify/fedify/sig";
import { CryptographicKey, DataIntegrityProof, Multikey } from "@fedify/vocab";
import { importMultibaseKey, importPem } from "@fedify/vocab-runtime";
import jsonld from "@fedify/vocab-runtime/jsonld";
import { type App, perIsolate } from "../../platform/app.ts";
import { BoundedMap } from "../../platform/bounded-map.ts";
import { isJsonObject, type JsonObject } from "../../platform/json.ts";
import { CONTEXT } from "../context.ts";
import { contextLoader, keepFetchedContexts } from "../context-loader.ts";
import { listOf } from "../read/values.ts";
import type { PublicKey } from "../types.ts";
import { verifyWithQuery } from "./cavage.ts";
import { claimedHttpSignature, coversEnough, type HttpScheme, hasExpired } from "./claims.ts";

/** Whose signature we are looking for. No other key is considered, and none is fetched. */
export interface KeyHolder {
  uri: string;
  keys: PublicKey[];
}

const PROOFS_TRIED = 3;

// By the key's own text, so an entry can never be stale.
const importedKeys = perIsolate(() => new BoundedMap<string, CryptoKey>(500));

async function publicKeyOf(app: App, holder: KeyHolder, id: string): Promise<CryptoKey | null> {
  const listed = holder.keys.filter((key) => key.material !== "");
  // Bridgy Fed and some others sign under an id that their actor does not list.
  const key =
    listed.find((key) => key.id === id) ?? (id.split("#")[0] === holder.uri ? listed[0] : null);
  if (!key) return null;
  const { material } = key;
  const imported =
    importedKeys(app).get(material) ??
    (await (material.includes("-----") ? importPem(material) : importMultibaseKey(material)));
  importedKeys(app).set(material, imported);
  return imported;
}

function onlyKeysOf(
  app: App,
  holder: KeyHolder,
  form: "pem" | "multikey",
): { keyCache: KeyCache; documentLoader: () => Promise<never> } {
  const owner = new URL(holder.uri);
  return {
    keyCache: {
      async get(id) {
        const publicKey = await publicKeyOf(app, holder, id.href);
        if (!publicKey) return null;
        return form === "pem"
          ? new CryptographicKey({ id, owner, publicKey })
          : new Multikey({ id, controller: owner, publicKey });
      },
      set: () => Promise.resolve(),
    },
    documentLoader: () => Promise.reject(new Error("Only the claimed signer's keys count")),
  };
}

/** Fedify throws on much that is malformed: a bad date, bad base64, a key that does not decode. */
function orInvalid<T>(check: Promise<T>): Promise<T | null> {
  return check.catch(() => null);
}

export type Mechanism = HttpScheme | "integrity-proof" | "ld-signature";

export interface SignatureCheck {
  mechanism: Mechanism;
  keyId: string | null;
  /** Why it failed. Null if it verified. */
  fault: string | null;
}

/** `request` is not read: its body, if it had one, is `body`. */
export async function hasHttpSignatureOf(
  app: App,
  holder: KeyHolder,
  request: Request,
  body: Uint8Array | null,
): Promise<boolean> {
  const claimed = claimedHttpSignature(request);
  if (!claimed || !coversEnough(request) || hasExpired(request)) return false;
  if (claimed.scheme === "draft-cavage" && request.url.includes("?")) {
    const publicKey = await orInvalid(publicKeyOf(app, holder, claimed.keyId));
    if (publicKey && (await orInvalid(verifyWithQuery(request, publicKey)))) return true;
  }
  const copy = new Request(request.url, { method: request.method, headers: request.headers, body });
  // Unless it is told, Fedify allows the date an hour but draft-cavage's `created` only a minute.
  const options = { ...onlyKeysOf(app, holder, "pem"), timeWindow: { hours: 1 } };
  return (await orInvalid(verifyRequest(copy, options))) !== null;
}

export async function hasProofOf(
  app: App,
  holder: KeyHolder,
  signed: JsonObject,
): Promise<boolean> {
  // An LD signature is added last, so the proof does not cover it.
  const { signature: _, ...document } = signed;
  const options = { ...onlyKeysOf(app, holder, "multikey"), contextLoader: contextLoader(app) };
  for (const json of listOf(document.proof).filter(isJsonObject).slice(0, PROOFS_TRIED)) {
    const withContext = { "@context": document["@context"], ...json };
    // Fedify leaves out of the hash whatever the document's context calls a proof, and a forwarder
    // can add to that context. The proof's own is signed.
    const secured = { ...document, "@context": withContext["@context"], proof: json };
    const proof = await orInvalid(DataIntegrityProof.fromJsonLd(withContext, options));
    const key = proof && (await orInvalid(verifyProof(secured, proof, options)));
    // A `did:key` names itself as its controller, and vouches for nobody else.
    if (key?.controllerId?.href !== new URL(holder.uri).href) continue;
    keepFetchedContexts(app);
    return true;
  }
  return false;
}

/**
 * What `holder`'s LD signature vouches for, or null if it does not verify. That signature covers
 * a graph, not a text: whoever forwards it could add members or give terms new meanings without
 * breaking it. So the answer is the graph, written again in our own terms.
 */
export async function readLdSigned(
  app: App,
  holder: KeyHolder,
  signed: JsonObject,
): Promise<JsonObject | null> {
  const { signature, ...document } = signed;
  if (!isJsonObject(signature)) return null;
  const documentLoader = contextLoader(app);
  const graph = await orInvalid<JsonObject>(jsonld.compact(document, CONTEXT, { documentLoader }));
  const options = { ...onlyKeysOf(app, holder, "pem"), contextLoader: documentLoader };
  if (!graph || !(await orInvalid(verifyJsonLd({ ...graph, signature }, options)))) return null;
  keepFetchedContexts(app);
  return graph;
}
