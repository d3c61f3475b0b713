import { isJsonObject } from "../../platform/json.ts";
import { type Check, oneOrMany, type Rule, stringsOf } from "../checks.ts";
import { describe, type Spot, type Vocabulary } from "../spot.ts";
import { absoluteUri } from "../values.ts";

const LINK_OR_OBJECT = "an absolute URI, a link or an object";

/** An absolute IRI, or the `_:` label of a JSON-LD blank node. */
export function isIri(value: unknown): value is string {
  if (typeof value !== "string") return false;
  return absoluteUri.accepts(value) || /^_:\S+$/.test(value);
}

export const singleReference: Check = {
  expected: LINK_OR_OBJECT,
  rule: (spot) => {
    if (isJsonObject(spot.value)) spot.run.vocabulary.check(spot);
    else if (!isIri(spot.value)) spot.expected(LINK_OR_OBJECT);
  },
};

/** URIs, links or embedded objects, one or a list. What is embedded is checked in full. */
export const linkOrObject: Check = oneOrMany(singleReference);

function typesAt(spot: Spot): ReadonlySet<string> {
  return spot.run.vocabulary.lineage(stringsOf(spot.at("type").value));
}

export function isLink(value: unknown, vocabulary: Vocabulary): boolean {
  if (!isJsonObject(value)) return false;
  const known = vocabulary.lineage(stringsOf(value.type));
  // Types such as Hashtag extend Link without saying so; their href gives them away.
  return known.has("Link") || (known.size === 0 && typeof value.href === "string");
}

/** Limits embedded objects to `types`; `isExempt` names those of which nothing can be said. */
function limitedTo(types: string[], isExempt: (spot: Spot) => boolean): Check {
  const expected =
    types.length > 0 ? `a link or an object of type ${types.join(" or ")}` : "a URI or a Link";
  const rule: Rule = (spot) => {
    if (isJsonObject(spot.value) && !isLink(spot.value, spot.run.vocabulary) && !isExempt(spot)) {
      const type = spot.at("type").value;
      const [names, known] = [stringsOf(type), typesAt(spot)];
      if (!types.some((wanted) => known.has(wanted) || names.includes(wanted))) {
        const found = names.length > 0 ? `of type ${describe(type)}` : "without a type";
        spot.error(`Expected ${expected}, but found an object ${found}`);
      }
    }
    singleReference.rule(spot);
  };
  return { expected, rule };
}

/** A range of the vocabulary. An extension type may well extend one of `types`, so it passes. */
export function referenceTo(...types: string[]): Check {
  return limitedTo(types, (spot) => typesAt(spot).size === 0);
}

/** Links, or embedded objects of these types or their subtypes; one or a list. */
export function onlyTypes(...types: [string, ...string[]]): Check {
  return oneOrMany(limitedTo(types, () => false));
}

/** URIs or `Link`s, never an embedded object; one or a list. */
export const onlyLinks: Check = oneOrMany(limitedTo([], () => false));
