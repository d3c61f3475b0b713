import jsonld from "@fedify/vocab-runtime/jsonld";
import { ACTIVITY_STREAMS } from "../activitypub/context.ts";
import { bundledOnly } from "../activitypub/context-loader.ts";
import { addressingOf, listOf, stringOf, termsOf } from "../activitypub/read/values.ts";
import type { WireActivity } from "../activitypub/types.ts";
import { type SendOptions, sendMessage } from "../delivery/send.ts";
import { isJsonObject, type JsonObject } from "../platform/json.ts";
import { isSameHost } from "../platform/net/addresses.ts";
import type { Change } from "../platform/work/change.ts";
import type { Arrival } from "./arrival.ts";

/**
 * Whether the text has the verified actor and type both as plain JSON and as JSON-LD. Mastodon reads
 * it as JSON-LD, and checks no LD signature if the actor is then missing or is whoever delivered it.
 * So a context that moves `actor` would have it taken as the forwarder's own word.
 */
async function hasOneMeaning({ document, actor, type }: WireActivity): Promise<boolean> {
  if ((isJsonObject(document.actor) ? document.actor.id : document.actor) !== actor) return false;
  // The object is most of the work, and has no say in who acts.
  const head = { ...document, object: `${actor}#object` };
  // Another server's context could tell us one thing and the receivers another.
  const nodes: JsonObject[] = await jsonld
    .expand(head, { documentLoader: bundledOnly })
    .catch(() => []);
  const actors = nodes.flatMap((node) => listOf(node[`${ACTIVITY_STREAMS}#actor`]));
  const ids = actors.map((node) => isJsonObject(node) && node["@id"]);
  const types = nodes.flatMap((node) => node["@type"]);
  return ids.join() === actor && types.join() === `${ACTIVITY_STREAMS}#${type}`;
}

/** Its sender should have removed `bto` and `bcc`. If it has not, the text must go no further. */
export function namesBlindRecipients({ blind, object }: WireActivity): boolean {
  return blind !== undefined || addressingOf(termsOf(object?.document)).blind !== undefined;
}

/**
 * Whether it bears an LD signature from its actor's server, and can be nobody's but that actor's.
 * Each receiver verifies the signature, so it is not canonicalised here as well.
 */
export async function isForwardable({ activity, actor }: Arrival): Promise<boolean> {
  const { signature } = activity.document;
  return (
    // Another object might not be public.
    activity.objects.length === 1 &&
    !namesBlindRecipients(activity) &&
    isJsonObject(signature) &&
    typeof signature.signatureValue === "string" &&
    isSameHost(stringOf(signature.creator) ?? "", actor.uri) &&
    hasOneMeaning(activity)
  );
}

/** Sends the text as it came, so that its signature holds, under the HTTP signature of `sender`. */
export function forward(
  change: Change,
  sender: string,
  { activity, text }: Arrival,
  options: SendOptions,
): Promise<void> {
  const id = activity.uri ?? activity.object?.uri ?? activity.actor;
  return sendMessage(change, { sender, activity: id, type: activity.type, body: text() }, options);
}
