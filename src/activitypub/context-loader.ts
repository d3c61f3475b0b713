import { type DocumentLoader, preloadedContexts } from "@fedify/vocab-runtime";
import { type App, perInvocation } from "../platform/app.ts";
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

const contexts = perInvocation(() => ({
  loaded: new Map<string, Promise<unknown>>(),
  unstored: new Map<string, unknown>(),
}));

async function fetchContext(app: App, url: string): Promise<unknown> {
  const cached = await new FederationStore(app.env.KV).get(["context", url]);
  if (cached) return cached;
  const headers = { Accept: "application/ld+json, application/json" };
  const document = parseJson(expectOk(await guardedFetch(app, url, { headers })).body);
  if (!isJsonObject(document) || !document["@context"]) return EMPTY_CONTEXT;
  contexts(app).unstored.set(url, document);
  return document;
}

/** Once a signature has held: a forged one must not spend the day's few KV writes. */
export function keepFetchedContexts(app: App): void {
  const { unstored } = contexts(app);
  const store = new FederationStore(app.env.KV);
  for (const [url, document] of unstored) app.defer(store.set(["context", url], document));
  unstored.clear();
}

/**
 * Loads JSON-LD contexts, which only signatures over a document need. One that cannot be fetched
 * reads as empty, so it costs us at most that signature and never the activity.
 */
export function contextLoader(app: App): DocumentLoader {
  return async (url) => {
    if (Object.hasOwn(preloadedContexts, url)) return bundledOnly(url);
    const { loaded } = contexts(app);
    if (!loaded.has(url))
      loaded.set(
        url,
        fetchContext(app, url).catch(() => EMPTY_CONTEXT),
      );
    return { documentUrl: url, contextUrl: null, document: await loaded.get(url) };
  };
}
