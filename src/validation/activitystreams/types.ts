/** `null` says the same as leaving a property out, and unknown properties are kept. */
type Properties<T> = { [K in keyof T]?: T[K] | null } & { [property: string]: unknown };

export type OneOrMany<T> = T | T[];
export type LanguageMap = Record<string, string | null>;
export type Reference = string | AsLink | AsObject;
type References = OneOrMany<Reference>;

interface Named {
  "@context": OneOrMany<string | Record<string, unknown> | null>;
  id: string;
  type: OneOrMany<string>;
  name: string;
  nameMap: LanguageMap;
  mediaType: string;
  preview: References;
  width: number;
  height: number;
}

export interface AsLink extends Properties<Named> {
  href: string;
  hreflang?: string | null;
  rel?: OneOrMany<string> | null;
}

type Addressing = "to" | "bto" | "cc" | "bcc" | "audience";
type Related = "attachment" | "attributedTo" | "context" | "generator" | "inReplyTo" | "location";

interface ObjectProperties
  extends Named,
    Record<Addressing | Related | "icon" | "image" | "tag" | "url", References>,
    Record<"published" | "updated" | "startTime" | "endTime" | "duration", string> {
  content: string;
  contentMap: LanguageMap;
  summary: string;
  summaryMap: LanguageMap;
  replies: Reference;
}

export interface AsObject extends Properties<ObjectProperties> {}

type With<T> = AsObject & Properties<T>;

type Roles = "actor" | "target" | "origin" | "result" | "instrument";
export type IntransitiveActivity = With<Record<Roles, References>>;
export type Activity = With<Record<Roles | "object", References>>;
export type Question = IntransitiveActivity &
  Properties<{ oneOf: References; anyOf: References; closed: OneOrMany<Reference | boolean> }>;

type Boxes = "inbox" | "outbox" | "followers" | "following" | "liked";
export type Actor = With<Record<Boxes, Reference> & { preferredUsername: string }>;

export type Collection = With<
  Record<"first" | "last" | "current", Reference> &
    Record<"items" | "orderedItems", References> & { totalItems: number }
>;
export type CollectionPage = Collection &
  Properties<Record<"partOf" | "next" | "prev", Reference> & { startIndex: number }>;

type Measures = "accuracy" | "altitude" | "latitude" | "longitude" | "radius";
export type Place = With<Record<Measures, number> & { units: string }>;
export type Profile = With<{ describes: Reference }>;
export type Relationship = With<{
  subject: Reference;
  object: References;
  relationship: References;
}>;
export type Tombstone = With<{ formerType: References; deleted: string }>;

type TransitiveName =
  | ("Activity" | "Accept" | "Add" | "Announce" | "Block" | "Create" | "Delete" | "Dislike")
  | ("Flag" | "Follow" | "Ignore" | "Invite" | "Join" | "Leave" | "Like" | "Listen" | "Move")
  | ("Offer" | "Read" | "Reject" | "Remove" | "TentativeAccept" | "TentativeReject" | "Undo")
  | ("Update" | "View");

interface ObjectsByType
  extends Record<TransitiveName, Activity>,
    Record<"IntransitiveActivity" | "Arrive" | "Travel", IntransitiveActivity>,
    Record<"Application" | "Group" | "Organization" | "Person" | "Service", Actor>,
    Record<"Collection" | "OrderedCollection", Collection>,
    Record<"CollectionPage" | "OrderedCollectionPage", CollectionPage> {
  Question: Question;
  Place: Place;
  Profile: Profile;
  Relationship: Relationship;
  Tombstone: Tombstone;
}

/** The shape of a valid object of the named type. */
export type ObjectOfType<T extends string> = T extends keyof ObjectsByType
  ? ObjectsByType[T]
  : AsObject;
