export const ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams";
export const ACTIVITY_JSON = "application/activity+json";

const SHARED_CONTEXTS = [
  ACTIVITY_STREAMS,
  "https://w3id.org/security/v1",
  "https://w3id.org/security/data-integrity/v1",
];

/** The extension terms that we read or write. */
const TERMS = {
  toot: "http://joinmastodon.org/ns#",
  schema: "http://schema.org#",
  Emoji: "toot:Emoji",
  Hashtag: "as:Hashtag",
  PropertyValue: "schema:PropertyValue",
  alsoKnownAs: { "@id": "as:alsoKnownAs", "@type": "@id" },
  blurhash: "toot:blurhash",
  discoverable: "toot:discoverable",
  featured: { "@id": "toot:featured", "@type": "@id" },
  focalPoint: { "@id": "toot:focalPoint", "@container": "@list" },
  manuallyApprovesFollowers: "as:manuallyApprovesFollowers",
  memorial: "toot:memorial",
  movedTo: { "@id": "as:movedTo", "@type": "@id" },
  sensitive: "as:sensitive",
  suspended: "toot:suspended",
  value: "schema:value",
  votersCount: "toot:votersCount",
};

export const CONTEXT = [...SHARED_CONTEXTS, TERMS];

export const ACTOR_CONTEXT = [
  ...SHARED_CONTEXTS,
  "https://www.w3.org/ns/did/v1",
  "https://w3id.org/security/multikey/v1",
  TERMS,
];
