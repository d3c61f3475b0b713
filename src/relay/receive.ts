import type { Arrival } from "../accounts/arrival.ts";
import { visibilityOf } from "../activitypub/addressing.ts";
import type { WirePost } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import { isSameHost } from "../platform/net/addresses.ts";
import { isLocalUri } from "../platform/origin.ts";
import type { Change } from "../platform/work/change.ts";
import { isPublicPost, passOnNamed } from "./announced.ts";
import { listMembers } from "./members.ts";
import { passOnDeletion, passOnEdit, passOnPost, type Route } from "./pass-on.ts";
import { isRelayOn } from "./subscription.ts";

/**
 * Null unless a member delivered it to the relay's inbox. What a member forwards from a stranger
 * counts only if the subscribing actor does so, as another relay does: Mastodon also forwards
 * strangers' replies, in its users' names, and those are not meant for the relay.
 */
async function routeOf(app: App, arrival: Arrival): Promise<Route | null> {
  if (!isRelayOn(app) || arrival.inboxOwner || arrival.actor.hidden) return null;
  const members = await listMembers(app);
  const courier = members.length > 0 ? await arrival.courier() : null;
  if (!courier?.host || courier.hidden) return null;
  const hosts = new Set<string | null>(members.map(({ host }) => host));
  const isMembers = hosts.has(courier.host) && hosts.has(arrival.actor.host);
  return isMembers || members.some(({ uri }) => uri === courier.uri)
    ? { members, from: courier.host }
    : null;
}

/** `/inbox` is also the accounts' shared inbox, so what a member sends may be for one of them too. */
async function concernsAccount(
  app: App,
  { actor, activity }: Arrival,
  post: WirePost | null,
): Promise<boolean> {
  const object = activity.object?.uri ?? null;
  const parent = post?.inReplyTo ?? null;
  if ([object, parent].some((uri) => uri !== null && isLocalUri(app, uri))) return true;
  const { to, cc, audience } = post ?? activity;
  const named = [...to, ...cc, ...audience, ...(post?.mentions ?? [])];
  const edited = activity.type === "Update" ? object : null;
  return Boolean(
    await app.db.value(sql`
      SELECT EXISTS (SELECT 1 FROM follows WHERE followee_id = ${actor.id})
        OR EXISTS (SELECT 1 FROM actors WHERE uri IN ${each(named.filter((uri) => isLocalUri(app, uri)))})
        OR EXISTS (SELECT 1 FROM posts WHERE uri = ${edited})
        OR EXISTS (SELECT 1 FROM posts p JOIN actors g ON g.uri = p.group_uri
          WHERE p.uri = ${parent} AND g.host IS NULL)`),
  );
}

/**
 * Offers the relay a Create or an Update, with the post in it if the actor can vouch for that.
 * True if it was for the relay alone, and so is not to be stored.
 */
export async function relayPost(
  change: Change,
  arrival: Arrival,
  post: WirePost | null,
): Promise<boolean> {
  const { activity, actor } = arrival;
  const uri = activity.object?.uri;
  const mayBePublic = post ? isPublicPost(post) : !activity.object?.document;
  if (!uri || !isSameHost(uri, actor.uri) || !mayBePublic) return false;
  const route = await routeOf(change.app, arrival);
  if (!route) return false;

  const ref = { uri, author: actor.uri };
  const pass = async (): Promise<void> => {
    if (activity.type === "Create")
      await (post ? passOnPost(change, ref, route, arrival) : passOnNamed(change, uri, route.from));
    else if (post) await passOnEdit(change, ref, route, arrival);
  };
  const [concerns] = await Promise.all([concernsAccount(change.app, arrival, post), pass()]);
  return !concerns;
}

/**
 * Offers the relay an Announce of the post at `uri`. Only a subscribing actor's is passed on: any
 * other is a user's boost. True if no account here has any use for it.
 */
export async function relayAnnounce(
  change: Change,
  arrival: Arrival,
  uri: string,
): Promise<boolean> {
  const route = await routeOf(change.app, arrival);
  if (!route) return false;
  const isSubscriber = route.members.some((member) => member.uri === arrival.actor.uri);
  // Pleroma addresses it to its followers alone, so it need not be public. The post must be.
  const isWanted = isSubscriber && visibilityOf(arrival.activity, null) !== "unlisted";
  const [concerns] = await Promise.all([
    concernsAccount(change.app, arrival, null),
    isWanted && passOnNamed(change, uri, route.from),
  ]);
  return !concerns;
}

/** A Delete's addressing says nothing: Mastodon addresses even a direct message's to the public. */
export async function relayDelete(change: Change, arrival: Arrival, uri: string): Promise<void> {
  if (!isRelayOn(change.app)) return;
  const route = await routeOf(change.app, arrival);
  await passOnDeletion(change, { uri, author: arrival.actor.uri }, route, arrival);
}
