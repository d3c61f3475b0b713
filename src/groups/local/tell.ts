// What a group sends its members besides its boost.

import { type Actor, pathOf } from "../../accounts/actor.ts";
import { forward, isForwardable } from "../../accounts/forward.ts";
import { writeAddressing } from "../../activitypub/addressing.ts";
import { writeActivity } from "../../activitypub/write.ts";
import { type SendOptions, send, withdraw } from "../../delivery/send.ts";
import type { JsonObject } from "../../platform/json.ts";
import type { Change } from "../../platform/work/change.ts";
import type { Post } from "../../posts/post.ts";
import type { Cause } from "./cause.ts";

function topicOf(group: Actor, post: Post): string {
  return `group ${group.id} ${post.uri}`;
}

function toMembers(group: Actor, post: Post): SendOptions {
  return { followersOf: group.id, topic: topicOf(group, post) };
}

/** No wider than the post's own audience. */
function writeGroupAudience(group: Actor, post: Post): JsonObject {
  return { ...writeAddressing(post.visibility, group.followers, []), audience: group.uri };
}

/** FEP-1b12, which Lemmy reads: the activity itself, in an Announce. */
export function announceActivity(
  change: Change,
  group: Actor,
  post: Post,
  activity: JsonObject,
): Promise<void> {
  const announce = writeActivity("Announce", group.uri, activity, writeGroupAudience(group, post));
  return send(change, announce, toMembers(group, post));
}

/** Mastodon ignores an announced edit or deletion. It takes only one that the author has signed. */
export async function passOnSigned(
  change: Change,
  group: Actor,
  post: Post,
  cause: Cause,
): Promise<void> {
  const members = toMembers(group, post);
  if (cause.source === "local") await send(change, cause.activity, members);
  else if (cause.source === "delivered" && (await isForwardable(cause.arrival)))
    await forward(change, pathOf(group), cause.arrival, members);
}

/** Stops whatever the group still has on its way about `post`. */
export function withdrawAbout(change: Change, group: Actor, post: Post): void {
  withdraw(change, topicOf(group, post));
}
