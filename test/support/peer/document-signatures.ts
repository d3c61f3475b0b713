import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { importPublicKey } from "@misskey-dev/node-http-message-signatures";
import canonicalize from "canonicalize";
import type { Signer } from "./http-signatures.ts";
import { idOf, type Json } from "./json.ts";
import type { Keyring, PublicKey } from "./keyring.ts";
import { fromMultibase, importEd25519Key, RSA, toMultibase } from "./keys.ts";

/** Returns a copy with an RsaSignature2017, as Mastodon makes them. */
export async function ldSign(document: Json, { keyId, privateKey }: Signer): Promise<Json> {
  const options = { type: "RsaSignature2017", creator: keyId, created: now() };
  const value = await crypto.subtle.sign(RSA, privateKey, await ldInput(document, options));
  const signatureValue = Buffer.from(value).toString("base64");
  return { ...document, signature: { ...options, signatureValue } };
}

/** Throws if the document names a context that is not preloaded: the peer fetches none. */
export async function verifyLdSignature(document: Json, keyring: Keyring): Promise<boolean> {
  const { signature } = document;
  if (signature?.type !== "RsaSignature2017") return false;
  const input = await ldInput(document, signature);
  return signedByAuthor(document, signature.creator, keyring, async ({ publicKeyPem }) => {
    const value = Buffer.from(signature.signatureValue, "base64");
    return crypto.subtle.verify(RSA, await importPublicKey(publicKeyPem), value, input);
  });
}

async function ldInput({ signature: _, ...document }: Json, signature: Json): Promise<Buffer> {
  const { type: _type, id: _id, signatureValue: _value, ...options } = signature;
  const header = await nQuads({ ...options, "@context": "https://w3id.org/identity/v1" });
  return Buffer.from(hashes(header, await nQuads(document)).toString("hex"));
}

async function nQuads(document: Json): Promise<string> {
  // Both are slow to load and few tests need them. The main entry of jsonld fails in workerd.
  const { default: jsonld } = await import("jsonld/dist/jsonld.esm.js");
  const { preloadedContexts } = await import("@fedify/vocab-runtime");
  return jsonld.canonize(document, {
    format: "application/n-quads",
    // Mastodon drops a term that no context defines, where safe mode would throw.
    safe: false,
    documentLoader: async (url: string) => {
      if (!preloadedContexts[url]) throw new Error(`the peer does not know the context ${url}`);
      return { documentUrl: url, document: preloadedContexts[url] };
    },
  });
}

const PROOF_SUITE = {
  type: "DataIntegrityProof",
  cryptosuite: "eddsa-jcs-2022",
  proofPurpose: "assertionMethod",
};

/** Returns a copy with an FEP-8b32 proof. To send both kinds, prove first and LD-sign second. */
export async function prove(document: Json, { keyId, privateKey }: Signer): Promise<Json> {
  const options = {
    "@context": document["@context"],
    ...PROOF_SUITE,
    verificationMethod: keyId,
    created: now(),
  };
  const value = await crypto.subtle.sign("Ed25519", privateKey, proofInput(document, options));
  return { ...document, proof: { ...options, proofValue: toMultibase(new Uint8Array(value)) } };
}

/** Whether any of the document's proofs is a good one by its author. */
export async function verifyProof(document: Json, keyring: Keyring): Promise<boolean> {
  for (const proof of [document.proof ?? []].flat()) {
    if (Object.entries(PROOF_SUITE).some(([name, value]) => proof[name] !== value)) continue;
    const verifies = async ({ publicKeyMultibase }: PublicKey): Promise<boolean> => {
      const key = await importEd25519Key(publicKeyMultibase);
      const value = fromMultibase(proof.proofValue);
      return crypto.subtle.verify("Ed25519", key, value, proofInput(document, proof));
    };
    if (await signedByAuthor(document, proof.verificationMethod, keyring, verifies)) return true;
  }
  return false;
}

function proofInput({ proof: _proof, signature: _ld, ...document }: Json, proof: Json): Buffer {
  const { proofValue: _, ...options } = proof;
  return hashes(String(canonicalize(options)), String(canonicalize(document)));
}

function signedByAuthor(
  document: Json,
  keyId: string,
  keyring: Keyring,
  verifies: (key: PublicKey) => Promise<boolean>,
): Promise<boolean> {
  const author = idOf(document.actor ?? document.attributedTo ?? document);
  return keyring.signer(keyId, verifies).then(
    (signer) => signer === author,
    () => false,
  );
}

function hashes(...texts: string[]): Buffer {
  return Buffer.concat(texts.map((text) => createHash("sha256").update(text).digest()));
}

function now(): string {
  return new Date().toISOString().replace(/\.\d+/, "");
}
