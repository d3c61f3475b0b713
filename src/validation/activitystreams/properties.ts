import * as z from "zod/mini";
import { isJsonObject } from "../../platform/json.ts";
import { type Check, oneOrMany, valueCheck } from "../checks.ts";
import {
  absoluteUri,
  anyNumber,
  dateTime,
  duration,
  languageTag,
  linkRelation,
  mediaType,
  nonNegativeInteger,
  nonNegativeNumber,
  numberBetween,
  text,
  typeName,
} from "../values.ts";
import { isIri, linkOrObject, referenceTo, singleReference } from "./references.ts";

const id = valueCheck(absoluteUri.expected, () => z.string().check(z.refine(isIri)));

const units = valueCheck("cm, feet, inches, km, m, miles or an absolute URI", () =>
  z.union([
    z.literal(["cm", "feet", "inches", "km", "m", "miles"]),
    z.string().check(z.refine(absoluteUri.accepts)),
  ]),
);

const contextEntry = valueCheck("the URI of a context, or an object of terms", () =>
  z.custom((value) => value === null || isJsonObject(value) || absoluteUri.accepts(value)),
);

function naturalLanguage(name: string): Record<string, Check> {
  const single: Check = {
    expected: text.expected,
    rule: (spot) => {
      if (isJsonObject(spot.value))
        spot.expected(`a string (a language map belongs in ${name}Map)`);
      else text.rule(spot);
    },
  };
  return { [name]: single, [`${name}Map`]: languageMap };
}

const languageMap: Check = {
  expected: 'a language map, such as {"en": "Hello"}',
  rule: (spot) => {
    if (!isJsonObject(spot.value)) return spot.expected(languageMap.expected);
    for (const tag of Object.keys(spot.value)) {
      if (spot.run.errors.isFull) return;
      const entry = spot.at(tag);
      if (!languageTag.accepts(tag)) entry.error(`Expected the key to be ${languageTag.expected}`);
      if (entry.isPresent) text.rule(entry);
    }
  },
};

/** The vocabulary's own examples name relationships and former types by a bare term. */
const termOrObject: Check = {
  expected: "a term, a URI or an object",
  rule: (spot) => {
    if (isJsonObject(spot.value)) singleReference.rule(spot);
    else if (!typeName.accepts(spot.value)) spot.expected(termOrObject.expected);
  },
};

/** ActivityPub lets the public collection go by its bare name. */
const addressee: Check = {
  expected: singleReference.expected,
  rule: (spot) => {
    if (spot.value !== "Public") singleReference.rule(spot);
  },
};

const closed: Check = {
  expected: "true, false, a date and time, a link or an object",
  rule: (spot) => {
    const { value } = spot;
    if (isJsonObject(value)) singleReference.rule(spot);
    else if (typeof value !== "boolean" && !dateTime.accepts(value) && !isIri(value)) {
      spot.expected(closed.expected);
    }
  },
};

function each(names: string, check: Check): Record<string, Check> {
  return Object.fromEntries(names.split(" ").map((name) => [name, check]));
}

/** The range of each property. A term means the same on every type, so one table serves all. */
export function propertyRanges(): ReadonlyMap<string, Check> {
  const ranges: Record<string, Check> = {
    "@context": oneOrMany(contextEntry),
    id,
    type: oneOrMany(typeName),
    ...naturalLanguage("name"),
    ...naturalLanguage("summary"),
    ...naturalLanguage("content"),
    ...each(
      "attachment attributedTo context generator inReplyTo location preview tag",
      linkOrObject,
    ),
    ...each("to bto cc bcc audience", oneOrMany(addressee)),
    ...each("actor object target origin result instrument", linkOrObject),
    ...each("items orderedItems oneOf anyOf", linkOrObject),
    ...each("subject describes", singleReference),
    ...each("icon image", oneOrMany(referenceTo("Image"))),
    ...each("first last current next prev", referenceTo("CollectionPage")),
    ...each("replies partOf", referenceTo("Collection")),
    ...each("published updated startTime endTime deleted", dateTime),
    ...each("width height totalItems startIndex", nonNegativeInteger),
    ...each("relationship formerType", oneOrMany(termOrObject)),
    url: oneOrMany(referenceTo()),
    href: absoluteUri,
    hreflang: languageTag,
    rel: oneOrMany(linkRelation),
    mediaType,
    duration,
    closed: oneOrMany(closed),
    accuracy: numberBetween(0, 100),
    altitude: anyNumber,
    latitude: numberBetween(-90, 90),
    longitude: numberBetween(-180, 180),
    radius: nonNegativeNumber,
    units,
    // ActivityPub adds these to the same context.
    ...each("inbox outbox followers following liked likes shares", referenceTo("Collection")),
    preferredUsername: text,
  };
  return new Map(Object.entries(ranges));
}
