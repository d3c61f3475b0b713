// What the relay says to a subscriber about its subscription.

import { PUBLIC } from "../activitypub/types.ts";
import { type OutgoingActivity, present, writeActivity, writeUndo } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import type { App } from "../platform/app.ts";
import type { Change } from "../platform/work/change.ts";
import { isRelayOn, relayUri, type Subscription } from "./subscription.ts";

/** Each message makes the one before it on the same matter void. */
async function tell(
  change: Change,
  { actor }: Subscription,
  matter: "answer" | "follow",
  activity: OutgoingActivity | null,
): Promise<void> {
  const topic = `relay ${matter} ${actor.id}`;
  withdraw(change, topic);
  // While the relay is off its key is not served, so nobody could verify the message.
  if (activity && isRelayOn(change.app)) {
    await send(change, activity, { inboxes: [actor.inbox], topic });
  }
}

/** Misskey needs the Follow embedded with its id and actor, and Pleroma needs `to`. */
export function answer(
  change: Change,
  subscription: Subscription,
  type: "Accept" | "Reject",
): Promise<void> {
  const { actor, followUri, style } = subscription;
  const relay = relayUri(change.app);
  const object = style === "mastodon" ? PUBLIC : relay;
  const follow = present({ id: followUri, type: "Follow", actor: actor.uri, object });
  const activity = writeActivity(type, relay, follow, { to: [actor.uri] });
  return tell(change, subscription, "answer", activity);
}

export function withdrawAnswer(change: Change, subscription: Subscription): Promise<void> {
  return tell(change, subscription, "answer", null);
}

function writeFollowBack(app: App, { id, actor }: Subscription): OutgoingActivity {
  const relay = relayUri(app);
  return writeActivity("Follow", relay, actor.uri, {
    id: `${relay}#follows/${id}`,
    to: [actor.uri],
  });
}

/** Pleroma publishes only to the followers of its relay actor. */
export async function followBack(change: Change, subscription: Subscription): Promise<void> {
  if (subscription.style !== "litepub") return;
  await tell(change, subscription, "follow", writeFollowBack(change.app, subscription));
}

export async function unfollowBack(change: Change, subscription: Subscription): Promise<void> {
  if (subscription.style !== "litepub" || subscription.state !== "accepted") return;
  await tell(change, subscription, "follow", writeUndo(writeFollowBack(change.app, subscription)));
}
