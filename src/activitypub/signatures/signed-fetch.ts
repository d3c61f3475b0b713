import { hash } from "node:crypto";
import { type HttpMessageSignaturesSpec, signRequest } from "@fedify/fedify/sig";
import { type App, perInvocation, perIsolate } from "../../platform/app.ts";
import { FederationStore } from "../../platform/kv.ts";
import { toUrl } from "../../platform/net/addresses.ts";
import {
  type Fetched,
  type FetchOptions,
  guardedFetch,
  type Hop,
} from "../../platform/net/fetch.ts";
import { MINUTE } from "../../platform/time.ts";
import { ACTIVITY_JSON } from "../context.ts";
import type { Signer } from "../keys.ts";
import { signCavage } from "./cavage.ts";

const CAVAGE = "draft-cavage-http-signatures-12";
const RFC_9421 = "rfc9421";
const HOSTS_KEY = ["rfc9421-hosts"] as const;
const HOSTS_KEPT = 2000;

/** A body, serialised and digested once however many inboxes it goes to. */
export interface Payload {
  bytes: ArrayBuffer;
  sha256: string;
}

export function toPayload(text: string): Payload {
  const bytes = new TextEncoder().encode(text);
  const sha256 = hash("sha256", bytes, "base64");
  return { bytes: bytes.buffer as ArrayBuffer, sha256 };
}

const lastRead = perIsolate(() => ({ at: 0, hosts: new Set<string>() }));

/** The hosts that refused draft-cavage. One KV value for all, so a delivery reads none of its own. */
const rfc9421Hosts = perInvocation(async (app): Promise<Set<string>> => {
  const cache = lastRead(app);
  if (Date.now() - cache.at > MINUTE) {
    cache.hosts = new Set(await new FederationStore(app.env.KV).get<string[]>(HOSTS_KEY));
    cache.at = Date.now();
  }
  return cache.hosts;
});

async function remember(app: App, host: string, spec: HttpMessageSignaturesSpec): Promise<void> {
  const hosts = await rfc9421Hosts(app);
  if (spec === RFC_9421) hosts.add(host);
  else hosts.delete(host);
  await new FederationStore(app.env.KV).set(HOSTS_KEY, [...hosts].slice(-HOSTS_KEPT));
}

async function sign(
  url: URL,
  headers: Record<string, string>,
  signer: Signer,
  spec: HttpMessageSignaturesSpec,
  payload: Payload | undefined,
): Promise<Hop> {
  const method = payload ? "POST" : "GET";
  const body = payload?.bytes ?? null;
  if (spec === CAVAGE) {
    const { "Content-Type": type = ACTIVITY_JSON, ...uncovered } = headers;
    const covered = payload && { digest: `SHA-256=${payload.sha256}`, "content-type": type };
    return {
      method,
      body,
      headers: { ...uncovered, ...(await signCavage(method, url, covered ?? {}, signer)) },
    };
  }
  const request = new Request(url, { method, headers });
  if (payload) request.headers.set("Content-Digest", `sha-256=:${payload.sha256}:`);
  return {
    method,
    body,
    headers: (await signRequest(request, signer.privateKey, signer.keyId, { spec, body })).headers,
  };
}

/**
 * A signed GET, or a POST of `payload`. Knocks with draft-cavage, since snac answers RFC 9421
 * with 202 and then drops the activity, and tries the other scheme if that is refused.
 */
export async function signedFetch(
  app: App,
  target: string | URL,
  signer: Signer,
  { payload, ...options }: FetchOptions & { payload?: Payload },
): Promise<Fetched> {
  const knock = (spec: HttpMessageSignaturesSpec): Promise<Fetched> =>
    guardedFetch(app, target, {
      ...options,
      request: (url, headers) => sign(url, headers, signer, spec, payload),
    });

  const host = toUrl(target)?.host ?? "";
  const prefersRfc9421 = (await rfc9421Hosts(app)).has(host);
  const answer = await knock(prefersRfc9421 ? RFC_9421 : CAVAGE);
  if (answer.status !== 401) return answer;

  const other = prefersRfc9421 ? CAVAGE : RFC_9421;
  const second = await knock(other);
  // A host that cannot read the second scheme may answer it with a final 400. The 401 is retried.
  if (!second.ok) return second.status === 400 ? answer : second;
  app.defer(remember(app, host, other));
  return second;
}
