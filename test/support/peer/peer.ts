import { Actor } from "./actor.ts";
import { verifyLdSignature, verifyProof } from "./document-signatures.ts";
import { keyIdOf, type Scheme, schemeOf, verifyRequest } from "./http-signatures.ts";
import { ACTIVITY_JSON, idOf, type Json } from "./json.ts";
import { Keyring } from "./keyring.ts";

export interface PeerOptions {
  /** How the peer fetches other servers' keys. Default: the global `fetch`. */
  network?: (request: Request) => Promise<Response>;
}

export interface SeenRequest {
  method: string;
  url: string;
  headers: Headers;
}

export interface Delivery {
  /** The full URL that was posted to. */
  inbox: string;
  activity: Json;
  body: string;
  headers: Headers;
  scheme: Scheme | "none";
  keyId?: string;
  /** The actor who owns the key; unknown when `verify` is off. */
  signer?: string;
}

export interface Rejection extends SeenRequest, Pick<Delivery, "body" | "scheme" | "keyId"> {
  reason: string;
}

type Matcher = (request: Request) => boolean;
type Handler = (request: Request) => Response | undefined | Promise<Response | undefined>;

/** The actor that signs the peer's own fetches. It is always public, or key fetches would loop. */
const SERVER_ACTOR = "/actor";

/** A remote fediverse server in memory, whose signatures are not made or checked by Fedify. */
export class Peer {
  readonly origin: string;
  readonly host: string;
  readonly sharedInbox: string;
  network: (request: Request) => Promise<Response>;

  /** Every request that reached `fetch`. */
  readonly requests: SeenRequest[] = [];
  /** The inbox POSTs that were accepted. */
  readonly received: Delivery[] = [];
  /** The inbox POSTs and document GETs that were refused. */
  readonly rejected: Rejection[] = [];

  /** The signature schemes that it understands. Others get 401, even when `verify` is off. */
  accepts: Scheme[] = ["cavage", "rfc9421"];
  /** Whether documents need a signed GET. WebFinger never does. */
  requireSignedFetch = false;
  /**
   * Whether a draft-cavage signature must cover the query, as the draft says. Fedify and Misskey
   * leave it out, and Mastodon takes either form.
   */
  requireSignedQuery = false;
  /** Whether inboxes take an activity whose actor is not the signer. */
  allowForwarded = false;
  /** Turn it off to take any signature, or none, on trust. */
  verify = true;

  readonly #documents = new Map<string, Json>();
  readonly #actors = new Map<string, Actor>();
  readonly #keyring = new Keyring((url) => this.#load(url));
  #routes: { matches: Matcher; handler: Handler }[] = [];
  #serverActor?: Promise<Actor>;

  constructor(origin: string, options: PeerOptions = {}) {
    ({ origin: this.origin, host: this.host } = new URL(origin));
    this.sharedInbox = `${this.origin}/inbox`;
    this.network = options.network ?? ((request) => fetch(request));
  }

  /** Makes an actor, and serves its document, its empty collections and its WebFinger. */
  async actor(name: string, properties: Json = {}): Promise<Actor> {
    const actor = await Actor.create(this, name, properties);
    this.#actors.set(`acct:${actor.handle}`.toLowerCase(), actor);
    this.#actors.set(actor.id.toLowerCase(), actor);
    return actor;
  }

  /** Serves a document as ActivityPub JSON. The query is part of its address. */
  serve(pathOrUrl: string, json: Json): void {
    this.#documents.set(this.#target(pathOrUrl), json);
  }

  /**
   * Answers matching requests ahead of everything else, latest route first; `undefined` falls
   * through. A path without a query matches any query. Returns a function that removes the route.
   */
  route(match: string | Matcher, handler: Handler): () => void {
    const matches: Matcher =
      typeof match === "string"
        ? ({ url }) => [new URL(url).pathname, this.#target(url)].includes(this.#target(match))
        : match;
    const route = { matches, handler };
    this.#routes = [route, ...this.#routes];
    return () => {
      this.#routes = this.#routes.filter((other) => other !== route);
    };
  }

  /** The peer's whole HTTP side. */
  readonly fetch = async (request: Request): Promise<Response> => {
    const { method, url } = request;
    const headers = new Headers(request.headers);
    this.requests.push({ method, url, headers });
    const bytes = request.body ? new Uint8Array(await request.arrayBuffer()) : undefined;
    for (const { matches, handler } of this.#routes) {
      if (!matches(request)) continue;
      const { signal } = request;
      const response = await handler(new Request(url, { method, headers, body: bytes, signal }));
      if (response) return response;
    }
    const { pathname, searchParams } = new URL(url);
    if (method === "POST" && pathname.endsWith("/inbox")) {
      return this.#receive(request, bytes ?? new Uint8Array());
    }
    if (method !== "GET") return new Response("Method not allowed", { status: 405 });
    if (pathname === "/.well-known/webfinger") return this.#webFinger(searchParams.get("resource"));
    if (this.requireSignedFetch && pathname !== SERVER_ACTOR) {
      try {
        await this.#authenticate(request);
      } catch (error) {
        return this.#reject(request, "", 401, error);
      }
    }
    return this.#document(url);
  };

  /** The accepted activities of one type, oldest first. */
  receivedOfType(type: string): Json[] {
    return this.received.map(({ activity }) => activity).filter((each) => each.type === type);
  }

  /** Whether the document has a good RsaSignature2017 by its own actor or author. */
  verifyLdSignature(document: Json): Promise<boolean> {
    return verifyLdSignature(document, this.#keyring);
  }

  /** Whether the document has a good eddsa-jcs-2022 proof by its own actor or author. */
  verifyProof(document: Json): Promise<boolean> {
    return verifyProof(document, this.#keyring);
  }

  async #receive(request: Request, bytes: Uint8Array): Promise<Response> {
    const body = new TextDecoder().decode(bytes);
    let activity: Json;
    try {
      activity = JSON.parse(body);
      if (!activity?.type) throw new Error("the body is not an activity");
    } catch (error) {
      return this.#reject(request, body, 400, error);
    }
    try {
      const signer = await this.#authenticate(request, bytes);
      const actor = idOf(activity.actor);
      if (signer && signer !== actor && !this.allowForwarded) {
        throw new Error(`the signer ${signer} is not the actor ${actor}`);
      }
      this.received.push({ inbox: request.url, activity, body, signer, ...signatureOf(request) });
      return new Response(null, { status: 202 });
    } catch (error) {
      return this.#reject(request, body, 401, error);
    }
  }

  async #authenticate(request: Request, body?: Uint8Array): Promise<string | undefined> {
    const scheme = schemeOf(request);
    if (scheme !== "none" && !this.accepts.includes(scheme)) {
      throw new Error(`${scheme} signatures are not accepted`);
    }
    if (!this.verify) return undefined;
    if (scheme === "none") throw new Error("the request is not signed");
    try {
      return await verifyRequest(request, body, this.#keyring);
    } catch (error) {
      const [withoutQuery = "", query] = request.url.split("?");
      if (!query || scheme !== "cavage" || this.requireSignedQuery) throw error;
      const { method, headers } = request;
      return verifyRequest(new Request(withoutQuery, { method, headers }), body, this.#keyring);
    }
  }

  #reject(request: Request, body: string, status: number, error: unknown): Response {
    const { method, url } = request;
    const reason = error instanceof Error ? error.message : String(error);
    this.rejected.push({ method, url, body, reason, ...signatureOf(request) });
    return new Response(reason, { status });
  }

  #document(url: string): Response {
    return jsonOrNotFound(this.#documents.get(this.#target(url)), ACTIVITY_JSON);
  }

  #webFinger(resource: string | null): Response {
    const actor = this.#actors.get(resource?.toLowerCase() ?? "");
    const descriptor = actor && {
      subject: `acct:${actor.handle}`,
      aliases: [actor.id],
      links: [{ rel: "self", type: ACTIVITY_JSON, href: actor.id }],
    };
    return jsonOrNotFound(descriptor, "application/jrd+json");
  }

  /** Fetches a key's document, signing the request only if the other server insists. */
  async #load(url: string): Promise<Json> {
    let response =
      new URL(url).origin === this.origin
        ? this.#document(url)
        : await this.network(new Request(url, { headers: { accept: ACTIVITY_JSON } }));
    if (response.status === 401) {
      await response.body?.cancel();
      const id = this.origin + SERVER_ACTOR;
      this.#serverActor ??= this.actor(new URL(id).hostname, { id, type: "Application" });
      const actor = await this.#serverActor;
      response = await this.network(await actor.get(url, { scheme: this.accepts[0] }));
    }
    const text = await response.text();
    if (!response.ok) throw new Error(`fetching ${url} gave ${response.status}`);
    return JSON.parse(text);
  }

  #target(pathOrUrl: string): string {
    const { pathname, search } = new URL(pathOrUrl, this.origin);
    return pathname + search;
  }
}

function signatureOf(request: Request): Pick<Delivery, "headers" | "scheme" | "keyId"> {
  const headers = new Headers(request.headers);
  return { headers, scheme: schemeOf(request), keyId: keyIdOf(request) };
}

function jsonOrNotFound(json: Json | undefined, type: string): Response {
  if (!json) return new Response("Not found", { status: 404 });
  return new Response(JSON.stringify(json), { headers: { "content-type": type } });
}
