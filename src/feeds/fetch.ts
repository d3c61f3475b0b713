import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { IMPORT_LIMIT, tooLarge } from "../platform/net/body.ts";
import { expectOk, FetchError, guardedFetch } from "../platform/net/fetch.ts";
import { digest } from "../platform/secrets.ts";
import { decodeFeed } from "./charset.ts";
import type { Version } from "./feed.ts";
import { type FeedDocument, readFeed } from "./read.ts";

const ACCEPT =
  "application/atom+xml, application/rss+xml, application/feed+json, application/xml;q=0.9, */*;q=0.8";

export const UNREAD: Version = { etag: null, lastModified: null, digest: null };

interface Reading {
  version: Version;
  /** Null if the feed has not changed. */
  document: FeedDocument | null;
}

async function read(app: App, url: string, known: Version, onlyStart: boolean): Promise<Reading> {
  const { etag, lastModified } = known;
  const answer = await guardedFetch(app, url, {
    headers: {
      Accept: ACCEPT,
      ...(etag && { "If-None-Match": etag }),
      ...(lastModified && { "If-Modified-Since": lastModified }),
    },
    maxBytes: IMPORT_LIMIT + 1,
    truncate: true,
  });
  if (answer.status === 304 && (etag || lastModified)) {
    return { version: { etag, lastModified, digest: known.digest }, document: null };
  }
  const { body, headers } = expectOk(answer);
  if (body.length > IMPORT_LIMIT) throw tooLarge("The feed", IMPORT_LIMIT);
  const version = {
    etag: headers.get("ETag"),
    lastModified: headers.get("Last-Modified"),
    digest: digest(body),
  };
  if (version.digest === known.digest) return { version, document: null };
  const text = decodeFeed(body, headers.get("Content-Type"));
  const document = await readFeed(text, answer.url, onlyStart);
  // What was not read this time must not count as read.
  return { version: onlyStart ? UNREAD : version, document };
}

/** A conditional request. Whatever is wrong with the feed is a `Refusal`: `413`, or else `422`. */
export function fetchFeed(
  app: App,
  url: string,
  known: Version,
  onlyStart = false,
): Promise<Reading> {
  return read(app, url, known, onlyStart).catch((error: unknown) => {
    if (error instanceof FetchError) throw new Refusal(422, error.message);
    if (!(error instanceof Refusal) || error.status !== 400) throw error;
    throw new Refusal(422, `${url} cannot be read as a feed: ${error.message}`);
  });
}
