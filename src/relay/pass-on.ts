// Hands a post, or its edit or deletion, to the members, each in the form that it takes.

import type { Arrival } from "../accounts/arrival.ts";
import { forward, isForwardable } from "../accounts/forward.ts";
import { RELAY_ACTOR } from "../activitypub/system-actors.ts";
import { onlyOnce } from "../activitypub/tombstones.ts";
import { PUBLIC } from "../activitypub/types.ts";
import { writeActivity } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import { digest } from "../platform/secrets.ts";
import type { Change } from "../platform/work/change.ts";
import { type Member, onePerServer } from "./members.ts";
import { claimForRelaying, markRelayedDeleted, type PostRef, requireStanding } from "./relayed.ts";
import { relayUri } from "./subscription.ts";

/** The members, and the host of the one that a post came from. */
export interface Route {
  members: Member[];
  from: string;
}

function topicOf(post: PostRef): string {
  return `relayed ${post.uri}`;
}

function receiversOf(post: PostRef, { members, from }: Route): Member[] {
  const home = new URL(post.author).host;
  return onePerServer(members).filter(({ host }) => host !== from && host !== home);
}

function inboxesOf(members: Member[]): string[] {
  return members.map(({ inbox }) => inbox);
}

/** `arrival` must be forwardable. Only Mastodon-style members take it. Gives those that it goes to. */
async function forwardTo(
  change: Change,
  post: PostRef,
  receivers: Member[],
  arrival: Arrival,
): Promise<Member[]> {
  const takers = receivers.filter(({ style }) => style === "mastodon");
  const options = { inboxes: inboxesOf(takers), topic: topicOf(post) };
  await forward(change, RELAY_ACTOR.path, arrival, options);
  return takers;
}

/** `post` must be known to be public. Again, it does nothing. */
export async function passOnPost(
  change: Change,
  post: PostRef,
  route: Route,
  create?: Arrival,
): Promise<void> {
  if (!(await claimForRelaying(change, post))) return;
  const receivers = receiversOf(post, route);
  const isSigned = create && (await isForwardable(create));
  const served = new Set(isSigned ? await forwardTo(change, post, receivers, create) : []);
  const relay = relayUri(change.app);
  const announce = writeActivity("Announce", relay, post.uri, {
    to: [PUBLIC],
    cc: [`${relay}/followers`],
  });
  const inboxes = inboxesOf(receivers.filter((member) => !served.has(member)));
  await send(change, announce, { inboxes, topic: topicOf(post) });
}

export async function passOnEdit(
  change: Change,
  post: PostRef,
  route: Route,
  update: Arrival,
): Promise<void> {
  if (!(await isForwardable(update)) || !(await requireStanding(change, post))) return;
  // By its signature, since some programs give every edit of a post the same id, or none.
  const signature = digest(JSON.stringify(update.activity.document.signature));
  onlyOnce(change, update.actor.id, `relayed ${signature}`);
  await forwardTo(change, post, receiversOf(post, route), update);
}

/** Even a Delete that cannot be forwarded, or has no `route`, stops the post from being retried. */
export async function passOnDeletion(
  change: Change,
  post: PostRef,
  route: Route | null,
  deletion: Arrival,
): Promise<void> {
  if (!(await requireStanding(change, post))) return;
  withdraw(change, topicOf(post));
  if (!route || !(await isForwardable(deletion))) return;
  markRelayedDeleted(change, post.uri);
  await forwardTo(change, post, receiversOf(post, route), deletion);
}
