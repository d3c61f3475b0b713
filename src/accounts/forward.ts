import { stringOf } from "../activitypub/read/values.ts";
import { type SendOptions, sendMessage } from "../delivery/send.ts";
import { isJsonObject } from "../platform/json.ts";
import { isSameHost } from "../platform/net/addresses.ts";
import type { Change } from "../platform/work/change.ts";
import type { Arrival } from "./arrival.ts";

/**
 * Whether it bears an LD signature from its actor's server. The inbox has verified who wrote it,
 * and each receiver verifies this signature, so it is not canonicalised here as well.
 */
export function isForwardable({ activity, actor }: Arrival): boolean {
  const { signature } = activity.document;
  return (
    isJsonObject(signature) &&
    typeof signature.signatureValue === "string" &&
    isSameHost(stringOf(signature.creator) ?? "", actor.uri)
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
