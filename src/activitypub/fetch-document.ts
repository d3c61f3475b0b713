import type { App } from "../platform/app.ts";
import { messageOf } from "../platform/errors.ts";
import { isJsonObject, type JsonObject, parseJson } from "../platform/json.ts";
import { isSameHost } from "../platform/net/addresses.ts";
import { expectOk, FetchError, type Fetched } from "../platform/net/fetch.ts";
import { isLocalUri } from "../platform/origin.ts";
import { ACTIVITY_JSON, ACTIVITY_STREAMS } from "./context.ts";
import { keysOf, rsaSigner } from "./keys.ts";
import { ownUriOf } from "./read/values.ts";
import { signedFetch } from "./signatures/signed-fetch.ts";
import { INSTANCE_ACTOR } from "./system-actors.ts";

const ACCEPT = `${ACTIVITY_JSON}, application/ld+json; profile="${ACTIVITY_STREAMS}"`;

/** Not plain `application/json`: a file that a user uploaded could then speak for its server. */
const DOCUMENT_TYPE = /^\s*application\/(activity|ld)\+json/i;

export function readFetchedJson({ url, body }: Fetched): JsonObject {
  let value: unknown;
  try {
    value = parseJson(body);
  } catch (error) {
    throw new FetchError("unusable", `${url} is not JSON: ${messageOf(error)}`);
  }
  if (!isJsonObject(value)) throw new FetchError("unusable", `${url} is not a JSON object`);
  return value;
}

/** Where a page says that its ActivityPub form is, in a `Link` header or a `<link>` element. */
function alternateOf({ url, headers, body }: Fetched): string | null {
  const inHeader = /<([^<>]+)>[^<]*application\/activity\+json/.exec(headers.get("Link") ?? "");
  const elements = new TextDecoder().decode(body.subarray(0, 100_000)).match(/<link\s[^<>]*>/gi);
  const element = elements?.find((text) => text.includes(ACTIVITY_JSON));
  const href = inHeader?.[1] ?? /\bhref=["']([^"']+)/.exec(element ?? "")?.[1];
  return href ? (URL.parse(href.replaceAll("&amp;", "&"), url)?.href ?? null) : null;
}

/**
 * Fetches an ActivityPub document under the instance actor's signature. What it gives is vouched
 * for by the host in its `ownUriOf`, which is never ours. Throws a `FetchError`.
 */
export async function fetchDocument(app: App, url: string, detours = 2): Promise<JsonObject> {
  if (isLocalUri(app, url)) throw new FetchError("gone", `${url} is not a known address here`);
  const signer = await rsaSigner(app, await keysOf(app, INSTANCE_ACTOR.path));
  const answer = expectOk(await signedFetch(app, url, signer, { headers: { Accept: ACCEPT } }));

  const type = answer.headers.get("Content-Type") ?? "no content type";
  if (!DOCUMENT_TYPE.test(type)) {
    const alternate = detours > 0 ? alternateOf(answer) : null;
    if (alternate !== null && alternate !== url) return fetchDocument(app, alternate, detours - 1);
    throw new FetchError("unusable", `${url} answered with ${type}, not an ActivityPub document`);
  }

  const document = readFetchedJson(answer);
  const id = ownUriOf(document);
  // A redirect can lead back here, and what is ours must not be stored as another server's.
  if (id === null || (isSameHost(id, answer.url) && !isLocalUri(app, id))) return document;
  if (detours > 0) return fetchDocument(app, id, 0);
  throw new FetchError("unusable", `${url} holds a document of another host, ${id}`);
}
