import type { JsonObject } from "../../platform/json.ts";
import type { Reference, WireActivity } from "../types.ts";
import { LIMITS } from "./limits.ts";
import { proseOf, strippedText } from "./prose.ts";
import { emojisOf } from "./tags.ts";
import {
  addressingOf,
  allOf,
  idOf,
  listOf,
  ownUriOf,
  referenceOf,
  stringOf,
  termsOf,
  timeOf,
  typeOf,
  uriOf,
} from "./values.ts";

/** Null when the document has no type or no usable actor. */
export function readActivity(document: JsonObject): WireActivity | null {
  const terms = termsOf(document);
  const type = typeOf(terms);
  const actor = uriOf(terms.actor);
  if (type === null || actor === null) return null;
  const named = listOf(terms.object).slice(0, LIMITS.objects);
  const objects = allOf(named, type === "Undo" ? undoneOf : referenceOf);
  const content =
    stringOf(terms._misskey_reaction) ??
    proseOf(terms, "content") ??
    // Lemmy gives a report's reason as its summary.
    (type === "Flag" ? proseOf(terms, "summary") : null);
  return {
    uri: ownUriOf(terms) ?? opaqueId(stringOf(terms.id)),
    type,
    actor,
    object: objects[0] ?? null,
    objects,
    target: uriOf(terms.target),
    content: strippedText(content, LIMITS.description) || null,
    emojis: emojisOf(terms),
    ...addressingOf(terms),
    published: timeOf(terms.published),
    document,
  };
}

/** An id that cannot be fetched, but still tells one activity from another. */
function opaqueId(id: string | null): string | null {
  return id !== null && /^(?:urn|tag|did|ap):[!#-;=?-~]{1,1000}$/i.test(id) ? id : null;
}

/** An Undo may name the earlier activity by such an id. */
function undoneOf(item: unknown): Reference | null {
  const reference = referenceOf(item);
  const uri = opaqueId(idOf(item));
  return uri === null ? reference : { type: null, document: null, ...reference, uri };
}
