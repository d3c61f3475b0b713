import type { Arrival } from "../../accounts/arrival.ts";
import { buriedAmong } from "../../activitypub/tombstones.ts";
import type { WireActivity } from "../../activitypub/types.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { distinct } from "../../platform/lists.ts";

/** The others are stored under their own id, which one Undo takes back, so they have one object. */
const DIVISIBLE = new Set(["Create", "Update", "Delete", "Undo", "Add", "Remove"]);
/** Each takes several of the invocation's 50 queries. */
const OBJECT_LIMIT = 5;

export function checkObjectCount({ type, objects }: WireActivity): void {
  if (DIVISIBLE.has(type) && objects.length > OBJECT_LIMIT)
    throw new Refusal(413, `The activity has more than the limit of ${OBJECT_LIMIT} objects`);
}

/**
 * The activity once more for each object after its first, without the id, which counts only once.
 * Posts deleted since are left out: finding that out one by one would pass the 50 queries at every try.
 */
export async function furtherParts(
  app: App,
  { actor, activity }: Arrival,
): Promise<WireActivity[]> {
  const further = DIVISIBLE.has(activity.type) ? activity.objects.slice(1) : [];
  if (further.length === 0) return [];
  const bringsPosts = activity.type === "Create" || activity.type === "Update";
  const uris = distinct(further.map(({ uri }) => uri));
  const deleted = bringsPosts ? await buriedAmong(app, actor.id, uris) : [];
  return further
    .filter(({ uri }) => uri === null || !deleted.includes(uri))
    .map((object) => ({ ...activity, uri: null, object }));
}
