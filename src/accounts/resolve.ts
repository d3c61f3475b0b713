import { type Handle, webfinger } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import { FetchError, unlessUnfetchable } from "../platform/net/fetch.ts";
import { isOwnHost } from "../platform/origin.ts";
import { DAY } from "../platform/time.ts";
import { type Actor, findActorByHandle, findActorByUri, isLocal } from "./actor.ts";
import { fetchActor, saveRemoteActor } from "./remote.ts";

export const STALE_AFTER = DAY;

function isStale(actor: Actor): boolean {
  return !isLocal(actor) && !actor.hidden && (actor.fetchedAt ?? 0) < Date.now() - STALE_AFTER;
}

/** The stored actor, or else the fetched one. Throws a `FetchError`. */
export async function resolveActor(app: App, uri: string): Promise<Actor> {
  return (await findActorByUri(app, uri)) ?? saveRemoteActor(app, await fetchActor(app, uri));
}

/** Fetches a stale actor again. If that fails, the stored one will do. */
export async function freshened(app: App, actor: Actor): Promise<Actor> {
  const fetched = isStale(actor) ? await unlessUnfetchable(fetchActor(app, actor.uri)) : null;
  return fetched?.uri === actor.uri ? saveRemoteActor(app, fetched) : actor;
}

/** Finds a remote actor through WebFinger, and stores it. Throws a `FetchError`. */
export async function discoverActor(app: App, { username, host }: Handle): Promise<Actor> {
  if (host === null || isOwnHost(app, host)) {
    throw new FetchError("gone", `There is no account ${username} here`);
  }
  const { actorUri } = await webfinger(app, username, host);
  const actor = await fetchActor(app, actorUri);
  const actorHost = new URL(actor.uri).host;
  // The stored handle has the actor's own name in it, and `host` has vouched for no other than this.
  const isSameName = actor.username.toLowerCase() === username.toLowerCase();
  if (actorHost === host || !isSameName) return saveRemoteActor(app, actor);
  // Anyone can point a handle at any actor. It counts only if the actor's own host points back.
  const back = await unlessUnfetchable(webfinger(app, actor.username, actorHost));
  return saveRemoteActor(app, actor, back?.subject?.host === host ? host : undefined);
}

/** Throws a `FetchError`. */
export async function resolveHandle(app: App, handle: Handle): Promise<Actor> {
  const stored = await findActorByHandle(app, handle.username, handle.host);
  const isUsable = stored && (isLocal(stored) || stored.deletedAt === null);
  return isUsable ? freshened(app, stored) : discoverActor(app, handle);
}
