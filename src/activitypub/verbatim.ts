import type { Object as VocabularyObject } from "@fedify/vocab";
import type { JsonObject } from "../platform/json.ts";

/**
 * Hands Fedify a document that we wrote as plain JSON. `shell` carries the few properties that
 * Fedify inspects, and serialises as `document`. That spares a JSON-LD compaction, which costs
 * more CPU than all the rest of a request, and keeps what is served the same as what is sent.
 */
export function verbatim<T extends VocabularyObject>(shell: T, document: JsonObject): T {
  return Object.assign(shell, {
    toJsonLd: (): Promise<JsonObject> => Promise.resolve(document),
    clone: (): T => shell,
  });
}
