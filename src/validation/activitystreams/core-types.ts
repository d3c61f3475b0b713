import { object, type Rule, required, stringsOf } from "../checks.ts";
import { describe, type Spot } from "../spot.ts";
import { absoluteUri, instantOf } from "../values.ts";

export const ACTOR_TYPES = ["Application", "Group", "Organization", "Person", "Service"] as const;

/** Each core and extended type, under the types that it extends. */
export const SUBTYPES = {
  Object: [
    ...ACTOR_TYPES,
    ...["Activity", "Collection", "Article", "Document", "Event", "Note"],
    ...["Place", "Profile", "Relationship", "Tombstone"],
  ],
  Link: ["Mention"],
  Document: ["Audio", "Image", "Page", "Video"],
  Collection: ["OrderedCollection", "CollectionPage"],
  OrderedCollection: ["OrderedCollectionPage"],
  CollectionPage: ["OrderedCollectionPage"],
  Activity: [
    ...["Accept", "Add", "Announce", "Create", "Delete", "Dislike", "Flag", "Follow", "Ignore"],
    ...["IntransitiveActivity", "Join", "Leave", "Like", "Listen", "Move", "Offer", "Read"],
    ...["Reject", "Remove", "Undo", "Update", "View"],
  ],
  IntransitiveActivity: ["Arrive", "Question", "Travel"],
  Accept: ["TentativeAccept"],
  Reject: ["TentativeReject"],
  Ignore: ["Block"],
  Offer: ["Invite"],
} satisfies Record<string, string[]>;

function isA(spot: Spot, type: string): boolean {
  return spot.run.vocabulary.lineage(stringsOf(spot.at("type").value)).has(type);
}

function forbid(spot: Spot, property: string, message: string): void {
  if (spot.at(property).hasValue) spot.at(property).error(message);
}

/** What a type demands beyond the ranges of its properties. Subtypes inherit it. */
export const TYPE_RULES: Readonly<Record<string, Rule>> = {
  Link: (spot) => {
    hasTarget.rule(spot);
    if (isA(spot, "Object")) spot.at("type").expected("a Link type or an Object type, not both");
  },
  IntransitiveActivity: (spot) =>
    forbid(spot, "object", "Expected no object, as this type of activity is intransitive"),
  Question: (spot) => {
    if (spot.at("oneOf").hasValue) forbid(spot, "anyOf", "Expected oneOf or anyOf, not both");
  },
  Collection: (spot) => {
    if (isA(spot, "OrderedCollection")) {
      forbid(spot, "items", "Expected orderedItems instead, as this collection is ordered");
    } else {
      forbid(spot, "orderedItems", "Expected items instead, as this collection is not ordered");
    }
  },
};

const hasTarget = object({ href: required(absoluteUri) });

export function endsAfterItStarts(spot: Spot): void {
  const [start, end] = [spot.at("startTime"), spot.at("endTime")];
  if (instantOf(end.value) < instantOf(start.value)) {
    end.expected(`a time that is not before the startTime, ${describe(start.value)}`);
  }
}
