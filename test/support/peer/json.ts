// biome-ignore lint/suspicious/noExplicitAny: tests reach freely into documents of any shape
export type Json = Record<string, any>;

export const ACTIVITY_JSON = "application/activity+json";
export const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";

/** The `@context` of the peer's documents, with extension terms inline, as most servers send them. */
export const CONTEXT = [
  "https://www.w3.org/ns/activitystreams",
  "https://w3id.org/security/v1",
  "https://w3id.org/security/data-integrity/v1",
  {
    toot: "http://joinmastodon.org/ns#",
    Emoji: "toot:Emoji",
    Hashtag: "as:Hashtag",
    sensitive: "as:sensitive",
    manuallyApprovesFollowers: "as:manuallyApprovesFollowers",
    alsoKnownAs: { "@id": "as:alsoKnownAs", "@type": "@id" },
    movedTo: { "@id": "as:movedTo", "@type": "@id" },
  },
];

/** The id of a reference, whether it is a link or an embedded object. */
export function idOf(reference: string | Json | undefined): string | undefined {
  return typeof reference === "string" ? reference : reference?.id;
}

/** A copy as it would arrive over the wire, so a property set to `undefined` is gone. */
export function wireCopy(json: Json): Json {
  return JSON.parse(JSON.stringify(json));
}
