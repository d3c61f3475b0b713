import { isJsonObject } from "../../platform/json.ts";
import type { Spot } from "../spot.ts";

export const ACTIVITY_STREAMS_CONTEXT = "https://www.w3.org/ns/activitystreams";

const CONTEXT_SPELLINGS = /^https?:\/\/www\.w3\.org\/ns\/activitystreams(?:#|\.jsonld)?$/;

function namesActivityStreams(entry: unknown): boolean {
  const uri = isJsonObject(entry) ? entry["@vocab"] : entry;
  return typeof uri === "string" && CONTEXT_SPELLINGS.test(uri);
}

export function checkActivityStreams(document: Spot): void {
  document.run.vocabulary.check(document);
  const context = document.at("@context");
  const expected = `"${ACTIVITY_STREAMS_CONTEXT}"`;
  if (!context.isPresent) context.warn(`Recommended, but missing: expected ${expected}`);
  else if (![context.value].flat().some(namesActivityStreams)) {
    const isReported = document.run.errors.messagesAt(context.path).length > 0;
    if (!isReported) context.expected(`it to include ${expected}`);
  }
}
