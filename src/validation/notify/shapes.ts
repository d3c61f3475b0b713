import * as z from "zod/mini";
import { ACTOR_TYPES } from "../activitystreams/core-types.ts";
import { ACTIVITY_STREAMS_CONTEXT } from "../activitystreams/document.ts";
import {
  allOf,
  atLeastOneOf,
  type Check,
  contains,
  type Fields,
  including,
  object,
  recommended,
  required,
  should,
  stringsOf,
  valueCheck,
} from "../checks.ts";
import { absoluteUri, httpUrl, mediaType, text, typeName } from "../values.ts";

export const NOTIFY_CONTEXT = "https://coar-notify.net";
const DEPRECATED_CONTEXT = "https://purl.org/coar/notify";

/** DSpace ends the Notify context with a slash. That is an error, but it is clear what is meant. */
export function contextsIn(value: unknown): string[] {
  return stringsOf(value).map((uri) => uri.replace(/\/$/, ""));
}

export function isNotifyContext(uri: string): boolean {
  return uri === NOTIFY_CONTEXT || uri === DEPRECATED_CONTEXT;
}

/** `read` gives the URIs in the value of `@context`. */
export function contexts(read: (value: unknown) => string[]): Check {
  return {
    expected: `a list with "${ACTIVITY_STREAMS_CONTEXT}" and "${NOTIFY_CONTEXT}"`,
    rule: (spot) => {
      const uris = read(spot.value);
      if (!uris.includes(ACTIVITY_STREAMS_CONTEXT)) {
        spot.expected(`a list that includes "${ACTIVITY_STREAMS_CONTEXT}"`);
      }
      if (!uris.some(isNotifyContext)) spot.expected(`a list that includes "${NOTIFY_CONTEXT}"`);
      else if (!uris.includes(NOTIFY_CONTEXT)) {
        spot.warn(`Expected "${NOTIFY_CONTEXT}", as "${DEPRECATED_CONTEXT}" is deprecated`);
      }
    },
  };
}

export const types = valueCheck("a type name or a list of them", () =>
  z.custom((value) => [value].flat().every(typeName.accepts) && stringsOf(value).length > 0),
);

const OBJECT_TYPES = new Set<string>([
  ...ACTOR_TYPES,
  ...["Object", "Article", "Audio", "Document", "Event", "Image", "Note", "Page", "Place"],
  ...["Profile", "Relationship", "Tombstone", "Video", "Activity", "IntransitiveActivity"],
  ...["Question", "Collection", "CollectionPage", "OrderedCollection", "OrderedCollectionPage"],
]);

const objectType = allOf(
  types,
  including("it to include an Activity Streams type, such as Page or Document", (type) =>
    OBJECT_TYPES.has(type),
  ),
);
const pageType = allOf(objectType, should(contains("sorg:AboutPage")));
const workType = allOf(
  objectType,
  should(
    including("it to include a schema.org type, such as sorg:ScholarlyArticle", (type) =>
      /^(?:sorg:|https?:\/\/schema\.org\/)./.test(type),
    ),
  ),
);

const citeAs = should({ ...httpUrl, expected: "a persistent URL to cite, such as a DOI's" });

const item = object({
  id: required(httpUrl),
  type: required(workType),
  mediaType: required(mediaType),
});

export const offeredPage = object({
  id: required(httpUrl),
  type: required(pageType),
  "ietf:cite-as": recommended(citeAs),
  "ietf:item": required({ ...item, expected: "an object with the file's id, type and mediaType" }),
});

export const contextPage = object({
  id: required(httpUrl),
  type: pageType,
  "ietf:cite-as": citeAs,
  "ietf:item": item,
});

const resultFields = { id: required(absoluteUri), type: required(workType) };
export const result = object({ ...resultFields, "ietf:cite-as": citeAs });
export const citableResult = object({ ...resultFields, "ietf:cite-as": recommended(citeAs) });

export const triple = object({
  id: required(absoluteUri),
  type: required(objectType),
  "as:subject": required(absoluteUri),
  "as:relationship": required(absoluteUri),
  "as:object": required(absoluteUri),
});

export const identified = object({ id: required(absoluteUri) });

const service = {
  id: required(httpUrl),
  type: required(allOf(types, should(contains("Service")))),
};

const UUID_URN = /^urn:uuid:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const preferredId = valueCheck("urn:uuid: and a UUID, or an http or https URL", () =>
  z.string().check(z.refine((id) => UUID_URN.test(id) || httpUrl.accepts(id))),
);

/** What every notification has. A pattern replaces the fields of which it asks more. */
export const BASELINE: Fields = {
  "@context": required(contexts(stringsOf)),
  id: required(allOf(absoluteUri, should(preferredId))),
  type: required(types),
  origin: required(object({ ...service, inbox: recommended(httpUrl) })),
  target: required(object({ ...service, inbox: required(httpUrl) })),
  object: required(identified),
  actor: recommended(
    object({
      id: required(allOf(absoluteUri, should(httpUrl))),
      type: required(allOf(types, atLeastOneOf(...ACTOR_TYPES))),
      name: text,
    }),
  ),
  context: identified,
  inReplyTo: absoluteUri,
  summary: text,
};
