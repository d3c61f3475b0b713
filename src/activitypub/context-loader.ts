import { type DocumentLoader, preloadedContexts } from "@fedify/vocab-runtime";
import type { App } from "../platform/app.ts";
import { isJsonObject, parseJson } from "../platform/json.ts";
import { FederationStore } from "../platform/kv.ts";
import { expectOk, guardedFetch } from "../platform/net/fetch.ts";

const EMPTY_CONTEXT = { "@context": {} };

/** Knows the contexts that Fedify ships, and fetches nothing. */
export const bundledOnly: DocumentLoader = async (url) => {
  const document = preloadedContexts[url];
  if (!document) throw new Error(`${url} is not a bundled context`);
  // The tag lets the JSON-LD processor keep its parsed form between calls.
  return { documentUrl: url, contextUrl: null, document, tag: "static" };
};

async function fetchContext(app: App, url: string): Promise<unknown> {
  const store = new FederationStore(app.env.KV);
  const cached = await store.get(["context", url]);
  if (cached) return cached;
  const headers = { Accept: "application/ld+json, application/json" };
  const document = parseJson(expectOk(await guardedFetch(app, url, { headers })).body);
  if (!isJsonObject(document) || !document["@context"]) return EMPTY_CONTEXT;
  await store.set(["context", url], document);
  return document;
}

/**
 * Loads JSON-LD contexts, which only signatures over a document need. One that cannot be fetched
 * reads as empty, so it costs us at most that signature and never the activity.
 */
export function contextLoader(app: App): DocumentLoader {
  return async (url) => {
    if (Object.hasOwn(preloadedContexts, url)) return bundledOnly(url);
    const document = await fetchContext(app, url).catch(() => EMPTY_CONTEXT);
    return { documentUrl: url, contextUrl: null, document };
  };
}
