import {
  type Actor,
  findActorByHandle,
  findActorByUri,
  findLocalActor,
} from "../accounts/actor.ts";
import { completeActor, saveRemoteActor } from "../accounts/remote.ts";
import { freshened, resolveHandle } from "../accounts/resolve.ts";
import { fetchDocument } from "../activitypub/fetch-document.ts";
import { type Handle, parseHandle, webfinger } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import type { JsonObject } from "../platform/json.ts";
import { isSameHost } from "../platform/net/addresses.ts";
import { FetchError, unlessUnfetchable } from "../platform/net/fetch.ts";
import { isLocalUri, isOwnHost } from "../platform/origin.ts";
import { findPost, findPostByUri, type Post, selectPosts } from "../posts/post.ts";
import { takeInterest } from "../posts/remote/backfill.ts";
import { readFetchedPost, saveFetchedPost } from "../posts/remote/fetch.ts";
import { findVisiblePost, type Viewer } from "../posts/visibility.ts";

const CLAIMS_READ = 10;

export interface Resolved {
  actor?: Actor | null;
  post?: Post | null;
}

export function isUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

async function resolveLocalUrl(app: App, url: string): Promise<Resolved> {
  const path = /^\/(?:@|users\/|groups\/)([^/]+)(?:(?:\/statuses)?\/(\d+))?\/?$/;
  const [, username, id] = path.exec(new URL(url).pathname) ?? [];
  if (id) return { post: await findPost(app, id) };
  return { actor: username ? await findLocalActor(app, username) : null };
}

/** By its id, or by the address of its page. A post can claim any page, but only its own host's counts. */
async function findRemotePost(app: App, url: string): Promise<Post | null> {
  const [byId, byPage] = await Promise.all([
    findPostByUri(app, url),
    selectPosts(app, sql`url = ${url} AND NOT local AND url <> uri LIMIT ${CLAIMS_READ}`),
  ]);
  return byId ?? byPage.find(({ uri }) => isSameHost(uri, url)) ?? null;
}

async function resolveUrl(app: App, url: string, fetch: boolean): Promise<Resolved> {
  if (isLocalUri(app, url)) return resolveLocalUrl(app, url);
  const [actor, post] = await Promise.all([findActorByUri(app, url), findRemotePost(app, url)]);
  if (post || !fetch) return { actor, post };
  if (actor) return { actor: await freshened(app, actor) };
  const document = await fetchDocument(app, url);
  const fetched = await completeActor(app, document);
  if (fetched) return { actor: await saveRemoteActor(app, fetched) };
  const wire = readFetchedPost(document);
  return { post: wire && (await saveFetchedPost(app, wire)) };
}

/** What a handle or a URL names, if the viewer may see it. With `fetch`, other servers are asked. */
export async function resolveAddress(
  app: App,
  viewer: Viewer,
  address: string,
  fetch: boolean,
): Promise<Resolved> {
  const handle = parseHandle(address);
  const find = async (): Promise<Resolved> => {
    if (isUrl(address)) return resolveUrl(app, address, fetch);
    if (!handle) return {};
    return {
      actor: await (fetch
        ? resolveHandle(app, handle)
        : findActorByHandle(app, handle.username, handle.host)),
    };
  };
  const { actor, post } = (await unlessUnfetchable(find())) ?? {};
  if (post) return { post: await findVisiblePost(app, viewer, post.id) };
  if (!actor || actor.hidden) return {};
  if (fetch) await takeInterest(app, actor);
  return { actor };
}

/** Null for a URL. Refuses with `422` what is neither, or names something on this server. */
export function remoteHandleIn(app: App, address: string): Handle | null {
  const handle = isUrl(address) ? null : parseHandle(address);
  insist(isUrl(address) || handle?.host, "Give a handle such as name@example.com, or a URL");
  insist(
    handle ? !isOwnHost(app, handle.host) : !isLocalUri(app, address),
    "That address is on this server. To check this server from outside, run `fedge doctor`",
  );
  return handle;
}

/** The remote document that a handle or a URL names, as its server gives it. Stores nothing. */
export async function lookUpDocument(app: App, address: string): Promise<JsonObject> {
  const handle = remoteHandleIn(app, address);
  try {
    const url = handle?.host
      ? (await webfinger(app, handle.username, handle.host)).actorUri
      : address;
    return await fetchDocument(app, url);
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    throw new Refusal(error.failure === "gone" ? 404 : 422, error.message);
  }
}
