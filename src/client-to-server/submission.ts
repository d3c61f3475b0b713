// What a client posts to an outbox, checked and taken apart.

import type { Actor } from "../accounts/actor.ts";
import { idOf, listOf, typesOf } from "../activitypub/read/values.ts";
import { POST_TYPES } from "../activitypub/types.ts";
import { Refusal } from "../platform/errors.ts";
import { isJsonObject, type JsonObject } from "../platform/json.ts";
import { Findings, refusalOf } from "../validation/findings.ts";
import { type ErrorTree, validate } from "../validation/index.ts";

const ACTIVITY_TYPES = [
  "Create",
  "Update",
  "Delete",
  "Follow",
  "Like",
  "Announce",
  "Block",
  "Undo",
] as const;
export type ActivityType = (typeof ACTIVITY_TYPES)[number];

export interface Submission {
  type: ActivityType;
  /** Empty for a bare object. */
  activity: JsonObject;
  /** An id stands here as `{id}`. */
  object: JsonObject;
  /** Where the object is in what the client sent, for findings. */
  path: string[];
}

function refusal(errors: ErrorTree): Refusal {
  return refusalOf(422, "The document is not valid.", errors);
}

/** A `422` with one finding, in the same tree as the validator's. */
export function invalidAt(path: string[], message: string): Refusal {
  const findings = new Findings();
  findings.add(path, message);
  return refusal(findings.tree);
}

export function checkValid(document: unknown): asserts document is JsonObject {
  const { valid, errors } = validate(document, { as: "activitystreams" });
  if (!valid) throw refusal(errors);
}

export function isPostType(type: string): boolean {
  return POST_TYPES.some((known) => known === type);
}

export function checkSelf(account: Actor, document: JsonObject, property: string): void {
  if (listOf(document[property]).every((named) => idOf(named) === account.uri)) return;
  throw new Refusal(403, `${property} must be ${account.uri}, whose outbox this is`);
}

export function readSubmission(account: Actor, document: unknown): Submission {
  checkValid(document);
  const types = typesOf(document);
  const type = ACTIVITY_TYPES.find((known) => types.includes(known));
  if (type === undefined) {
    if (types.some(isPostType)) return { type: "Create", activity: {}, object: document, path: [] };
    const taken = [...ACTIVITY_TYPES, ...POST_TYPES].join(", ");
    throw invalidAt(["type"], `Expected one of the types that an outbox takes: ${taken}`);
  }
  checkSelf(account, document, "actor");
  const objects = listOf(document.object);
  const [object] = objects;
  if (objects.length !== 1) {
    throw invalidAt(["object"], `Expected one object, but found ${objects.length}`);
  }
  const embedded = isJsonObject(object) ? object : { id: object };
  return { type, activity: document, object: embedded, path: ["object"] };
}

/** The id of what an activity is about. */
export function objectUri({ object, path }: Pick<Submission, "object" | "path">): string {
  const uri = idOf(object);
  if (uri === null) throw invalidAt([...path, "id"], "Required, but missing: expected an id");
  return uri;
}
