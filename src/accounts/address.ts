import { type Handle, parseHandle } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { FetchError } from "../platform/net/fetch.ts";
import { isLocalUri } from "../platform/origin.ts";
import { type Actor, findActorByHandle, findActorByUri, findLocalActor } from "./actor.ts";
import { discoverActor, resolveActor } from "./resolve.ts";

/** The handle in the address of a profile page such as Mastodon's or ours. */
export function handleInProfileUrl(text: string): Handle | null {
  const [, host, name] = /^https?:\/\/([^/]+)\/(?:@|users\/)([^/]+)\/?$/i.exec(text) ?? [];
  if (!name) return null;
  return parseHandle(name.includes("@") ? name : `${name}@${host}`);
}

/** The local account at its id or at any other path that serves it, with its name in any case. */
export async function findLocalActorAt(app: App, url: string): Promise<Actor | null> {
  if (!isLocalUri(app, url)) return null;
  const username = /^\/(?:@|users\/|groups\/)([^/]+)\/?$/.exec(new URL(url).pathname)?.[1];
  return username ? findLocalActor(app, username) : null;
}

async function lookUp(app: App, address: string): Promise<Actor> {
  const isUrl = /^https?:\/\//i.test(address) && URL.canParse(address);
  const stored = isUrl && (await findActorByUri(app, address));
  if (stored) return stored;
  if (isUrl && !isLocalUri(app, address)) return resolveActor(app, address);
  const handle = isUrl ? handleInProfileUrl(address) : parseHandle(address);
  insist(handle, `${address} is neither a handle such as name@example.com nor an account's URL`);
  return (await findActorByHandle(app, handle.username, handle.host)) ?? discoverActor(app, handle);
}

/**
 * The account that an admin means by a handle or a URL, hidden or not. It is fetched unless it is
 * stored. Refuses with `422` and the cause.
 */
export function accountAt(app: App, address: string): Promise<Actor> {
  return refusingUnfetchable(address, lookUp(app, address.trim()));
}

export function refusingUnfetchable<T>(address: string, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    if (!(error instanceof FetchError)) throw error;
    throw new Refusal(422, `${address} cannot be looked up. ${error.message}`);
  });
}
