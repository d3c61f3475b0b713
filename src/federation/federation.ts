import { createFederationBuilder, type Federation } from "@fedify/fedify";
import { findProfileStamp, pathOf } from "../accounts/actor.ts";
import { ACTIVITY_JSON } from "../activitypub/context.ts";
import { bundledOnly } from "../activitypub/context-loader.ts";
import { type App, perIsolate } from "../platform/app.ts";
import { BoundedMap } from "../platform/bounded-map.ts";
import { Refusal } from "../platform/errors.ts";
import { FederationStore } from "../platform/kv.ts";
import { Reader } from "./access.ts";
import { addActors } from "./actors.ts";
import { addCollections } from "./collections.ts";
import { addNodeInfo } from "./node-info.ts";
import { addObjects } from "./objects.ts";

/** Fedify knows others, for features that we do not have, and throws on a bad value in them. */
const PARAMETERS = new Set(["resource", "cursor"]);

// Until an origin is pinned, each request brings its own.
const built = perIsolate(() => new BoundedMap<string, Federation<Reader>>(4));

/** Built once per isolate: all that differs between requests travels in the `Reader`. */
async function federationOf(app: App): Promise<Federation<Reader>> {
  const key = `${app.origin} ${app.handleHost}`;
  const cached = built(app).get(key);
  if (cached) return cached;
  const builder = createFederationBuilder<Reader>();
  for (const add of [addActors, addCollections, addObjects, addNodeInfo]) add(builder);
  const federation = await builder.build({
    kv: new FederationStore(app.env.KV),
    // It only serves, and must never fetch past our guard.
    documentLoaderFactory: () => bundledOnly,
    contextLoaderFactory: () => bundledOnly,
    origin: { webOrigin: app.origin, handleHost: app.handleHost },
  });
  built(app).set(key, federation);
  return federation;
}

// What is served can depend on who signed, and must not outlive an edit or a deletion.
const HEADERS = { "Cache-Control": "private, no-cache", "Access-Control-Allow-Origin": "*" };

async function askFedify(reader: Reader, request: Request, path: string): Promise<Response> {
  const { app } = reader;
  const query = [...new URL(request.url).searchParams].filter(([name]) => PARAMETERS.has(name));
  const url = `${app.origin}${path}${query.length > 0 ? `?${new URLSearchParams(query)}` : ""}`;
  const federation = await federationOf(app);
  const response = await federation.fetch(
    new Request(url, { headers: { Accept: ACTIVITY_JSON } }),
    {
      contextData: reader,
      onNotFound: () => Response.json({ error: "Not found" }, { status: 404 }),
    },
  );
  if (response.status === 400) throw new Refusal(400, await response.text());
  for (const [name, value] of Object.entries(HEADERS)) response.headers.set(name, value);
  return response;
}

const served = perIsolate(() => new BoundedMap<string, { stamp: string; body: string }>(100));

/** Every server that gets a post asks for its author, so the document is kept while D1 says it holds. */
async function serveAccount(reader: Reader, request: Request, username: string): Promise<Response> {
  const { app } = reader;
  const [stamp] = await Promise.all([findProfileStamp(app, username), reader.screen()]);
  const kept = served(app).get(username);
  let body = kept?.stamp === stamp ? kept.body : undefined;
  if (body === undefined) {
    const response = await askFedify(reader, request, pathOf({ username }));
    if (!response.ok || stamp === null) return response;
    body = await response.text();
    served(app).set(username, { stamp, body });
  }
  return new Response(body, {
    headers: { ...HEADERS, "Content-Type": ACTIVITY_JSON, Vary: "Accept" },
  });
}

/** Answers a GET through Fedify, as if it had asked for ActivityPub JSON at `path` on our origin. */
export async function serve(app: App, request: Request, path: string): Promise<Response> {
  const reader = new Reader(app, request);
  const username = /^\/users\/([^/]+)$/.exec(path)?.[1];
  if (username) return serveAccount(reader, request, username);
  await reader.screen();
  return askFedify(reader, request, path);
}
