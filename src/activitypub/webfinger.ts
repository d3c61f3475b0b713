import type { App } from "../platform/app.ts";
import { isJsonObject } from "../platform/json.ts";
import { hostnameOf, isLoopback } from "../platform/net/addresses.ts";
import { expectOk, FetchError, guardedFetch } from "../platform/net/fetch.ts";
import { withoutControls } from "../text/plain.ts";
import { ACTIVITY_JSON } from "./context.ts";
import { readFetchedJson } from "./fetch-document.ts";
import { listOf, stringOf, uriOf } from "./read/values.ts";

export interface Handle {
  username: string;
  /** In lower-case punycode, with its port. Null for a bare name, which is a local one. */
  host: string | null;
}

/** Reads `name`, `@name@host` or `acct:name@host`. Lemmy's `!group@host` is a handle too. */
export function parseHandle(text: string): Handle | null {
  const [, username, host] =
    /^(?:acct:)?[@!]?([^\s@/:?#]+)(?:@([^\s@/?#]+))?$/.exec(text.trim()) ?? [];
  if (!username || withoutControls(username) !== username) return null;
  if (!host) return { username, host: null };
  const url = URL.parse(`https://${host}`);
  return url && { username, host: url.host };
}

export interface Fingered {
  actorUri: string;
  /** The handle that the server prefers. */
  subject: Handle | null;
  /** Where its user follows an account of another server, whose address replaces `{uri}`. */
  subscribeTemplate: string | null;
}

const SUBSCRIBE_REL = "http://ostatus.org/schema/1.0/subscribe";

/** A handle names no scheme. It is https, but for a local trial. */
export function originOfHost(app: App, host: string): string {
  const isTrial = app.config.allowPrivateAddresses && isLoopback(hostnameOf(`https://${host}`));
  return `${isTrial ? "http" : "https"}://${host}`;
}

/** Throws a `FetchError`. */
export async function webfinger(app: App, username: string, host: string): Promise<Fingered> {
  const resource = encodeURIComponent(`acct:${username}@${host}`);
  const url = `${originOfHost(app, host)}/.well-known/webfinger?resource=${resource}`;
  const headers = { Accept: "application/jrd+json, application/json" };
  const { links, subject } = readFetchedJson(expectOk(await guardedFetch(app, url, { headers })));
  const relations = listOf(links).filter(isJsonObject);
  const self = relations.find(
    ({ rel, type }) =>
      rel === "self" &&
      (type === ACTIVITY_JSON || stringOf(type)?.startsWith("application/ld+json")),
  );
  const actorUri = uriOf(self?.href);
  if (actorUri === null) throw new FetchError("unusable", `${url} names no ActivityPub actor`);
  const subscribeTemplate = stringOf(relations.find(({ rel }) => rel === SUBSCRIBE_REL)?.template);
  return { actorUri, subject: parseHandle(stringOf(subject) ?? ""), subscribeTemplate };
}
