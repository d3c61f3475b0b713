import { createProof, signJsonLd } from "@fedify/fedify/sig";
import { Activity } from "@fedify/vocab";
import { encodeMultibase } from "@fedify/vocab-runtime";
import type { App } from "../../platform/app.ts";
import { isJsonObject, type JsonObject } from "../../platform/json.ts";
import { log } from "../../platform/log/logger.ts";
import { contextLoader } from "../context-loader.ts";
import { ed25519Signer, rsaSigner, type SigningKeys } from "../keys.ts";
import { verbatim } from "../verbatim.ts";

async function withProof(app: App, activity: JsonObject, keys: SigningKeys): Promise<JsonObject> {
  const { privateKey, keyId } = await ed25519Signer(app, keys);
  const proof = await createProof(verbatim(new Activity({}), activity), privateKey, keyId, {
    contextLoader: contextLoader(app),
  });
  const proofValue = encodeMultibase("base58btc", proof.proofValue ?? new Uint8Array());
  return {
    ...activity,
    proof: {
      "@context": activity["@context"],
      type: "DataIntegrityProof",
      cryptosuite: proof.cryptosuite,
      verificationMethod: keyId.href,
      proofPurpose: proof.proofPurpose,
      created: proof.created?.toString(),
      proofValue: new TextDecoder().decode(proofValue),
    },
  };
}

/**
 * Mastodon passes a reply on to the followers of the account that it answers, and an edit or a
 * deletion to the followers of those who boosted the post. It does so only for an LD signature
 * that has no proof beside it.
 */
function isForwardedByMastodon({ type, object }: JsonObject): boolean {
  return type !== "Create" || (isJsonObject(object) && Boolean(object.inReplyTo));
}

/**
 * Adds an LD signature, and an integrity proof where it does no harm, so that others can pass the
 * activity on. Anyone can then prove who wrote it, so this is only for what is public anyway.
 */
export async function seal(app: App, activity: JsonObject, keys: SigningKeys): Promise<JsonObject> {
  let sealed = activity;
  try {
    if (!isForwardedByMastodon(activity)) sealed = await withProof(app, activity, keys);
    const { privateKey, keyId } = await rsaSigner(app, keys);
    sealed = await signJsonLd(sealed, privateKey, keyId, { contextLoader: contextLoader(app) });
  } catch (error) {
    // A client's own terms may have no canonical form. The HTTP signature still vouches for it.
    log.warning("Could not sign an activity for forwarding", {
      activity: activity.id,
      cause: error instanceof Error ? error.name : null,
    });
  }
  return sealed;
}
