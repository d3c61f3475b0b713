import type { WireActivity } from "../../activitypub/types.ts";
import { Refusal } from "../../platform/errors.ts";

/** The others are stored under their own id, which one Undo takes back, so they have one object. */
const DIVISIBLE = new Set(["Create", "Update", "Delete", "Undo", "Add", "Remove"]);
/** Each takes several of the invocation's 50 queries. */
const OBJECT_LIMIT = 5;

export function checkObjectCount({ type, objects }: WireActivity): void {
  if (DIVISIBLE.has(type) && objects.length > OBJECT_LIMIT)
    throw new Refusal(413, `The activity has more than the limit of ${OBJECT_LIMIT} objects`);
}

/** The activity once more for each object after its first, without the id, which counts only once. */
export function furtherParts(activity: WireActivity): WireActivity[] {
  const further = DIVISIBLE.has(activity.type) ? activity.objects.slice(1) : [];
  return further.map((object) => ({ ...activity, uri: null, object }));
}
