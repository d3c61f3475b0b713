import type { JsonObject } from "../../platform/json.ts";
import type { WireCollection } from "../types.ts";
import { allOf, countOf, referenceOf, termsOf, uriOf } from "./values.ts";

/** Reads a collection or one of its pages. Anything else reads as empty. */
export function readCollection(document: JsonObject): WireCollection {
  const terms = termsOf(document);
  const ordered = allOf(terms.orderedItems, referenceOf);
  return {
    total: countOf(terms.totalItems),
    items: ordered.length > 0 ? ordered : allOf(terms.items, referenceOf),
    first: referenceOf(terms.first),
    next: uriOf(terms.next),
  };
}
