// A group passes on the very activity that changed a post, which the post's events do not carry.

import { findActorsByUri } from "../../accounts/actor.ts";
import type { Arrival } from "../../accounts/arrival.ts";
import { namesBlindRecipients } from "../../accounts/forward.ts";
import { isOpen, visibilityOf } from "../../activitypub/addressing.ts";
import { type OutgoingActivity, present, writeActivity } from "../../activitypub/write.ts";
import type { JsonObject } from "../../platform/json.ts";
import type { Change } from "../../platform/work/change.ts";
import { writeAudience, writeCreate, writeDelete, writeUpdate } from "../../posts/document.ts";
import type { PostEvent } from "../../posts/events.ts";
import { ownPostIn } from "../../posts/remote/receive.ts";

export type Happening = "Create" | "Update" | "Delete";

/** What happened to a post, as its author said it. */
export type Cause =
  | { source: "local"; activity: OutgoingActivity }
  | { source: "delivered"; activity: JsonObject; arrival: Arrival }
  | { source: "fetched"; activity: JsonObject };

const arrivals = new WeakMap<Change, Arrival>();

/** Tells the groups which activity `change` is taking in. */
export function noteArrival(change: Change, arrival: Arrival): void {
  arrivals.set(change, arrival);
}

async function writeLocal(
  { app }: Change,
  { post, author }: PostEvent,
  happening: Happening,
): Promise<OutgoingActivity> {
  if (happening === "Delete") return writeDelete(post, author);
  const written = { post, author, mentions: await findActorsByUri(app, post.mentions) };
  return (happening === "Create" ? writeCreate : writeUpdate)(app, written);
}

/** A courier can add to a signed text, and a second object may be private, so those are written anew. */
function vouchedFor({ activity, firstHand }: Arrival): JsonObject {
  if (firstHand && activity.objects.length === 1) return activity.document;
  const { uri: id, type, actor, to, cc, audience, object } = activity;
  const target = object?.document ?? object?.uri;
  return present({ id, type, actor, to, cc, audience: audience[0], object: target });
}

/** Null if it must not be passed on: an edit may be addressed more narrowly than its post was. */
export async function causeOf(
  change: Change,
  event: PostEvent,
  happening: Happening,
): Promise<Cause | null> {
  const { post, author } = event;
  if (post.local) return { source: "local", activity: await writeLocal(change, event, happening) };
  const arrival = arrivals.get(change);
  const isCause = arrival?.actor.id === author.id && arrival.activity.object?.uri === post.uri;
  const copy = isCause && happening !== "Delete" ? ownPostIn(arrival.activity) : null;
  if (copy && !isOpen(visibilityOf(copy, author.followers))) return null;
  if (!isCause || namesBlindRecipients(arrival.activity)) {
    // No activity can be passed on, so the members are pointed to the post.
    const id = `${change.app.origin}/#${happening.toLowerCase()}s/${post.id}/${post.editedAt ?? 0}`;
    const members = { id, ...writeAudience(post, author) };
    return { source: "fetched", activity: writeActivity(happening, author.uri, post.uri, members) };
  }
  return { source: "delivered", activity: vouchedFor(arrival), arrival };
}
