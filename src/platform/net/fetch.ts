import { type App, perInvocation } from "../app.ts";
import { messageOf } from "../errors.ts";
import { SECOND } from "../time.ts";
import { VERSION } from "../version.ts";
import { hostnameOf, isLoopback, isPublicHost, toUrl, withoutFragment } from "./addresses.ts";
import { isBlocked } from "./blocked-hosts.ts";
import { JSON_LIMIT, MIB, readUpTo } from "./body.ts";

const TIME_LIMIT = 10 * SECOND;
const REDIRECT_LIMIT = 5;
/** The Free plan allows 50. The last two are kept for exporting a trace. */
const SUBREQUEST_LIMIT = 48;
const NO_BYTES = new Uint8Array();
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/**
 * - `refused`: we will not fetch it, now or later
 * - `unreachable`: it may work later
 * - `gone`: its server answered 404 or 410
 * - `unusable`: the answer is not what was asked for
 * - `spent`: this invocation has no subrequests left
 */
export type FetchFailure = "refused" | "unreachable" | "gone" | "unusable" | "spent";

export class FetchError extends Error {
  readonly failure: FetchFailure;

  constructor(failure: FetchFailure, message: string) {
    super(message);
    this.name = "FetchError";
    this.failure = failure;
  }

  get isTemporary(): boolean {
    return this.failure === "unreachable" || this.failure === "spent";
  }
}

export type Hop = Pick<RequestInit, "method" | "headers" | "body">;

export interface FetchOptions {
  /** The request for one hop. It is made anew after a redirect, since a signature covers the URL. */
  request?(url: URL, headers: Record<string, string>): Hop | Promise<Hop>;
  headers?: Record<string, string>;
  /** Makes it a POST. After a redirect to another origin, `Authorization` is left out. */
  body?: BodyInit;
  /** The operator configured this URL, so it may be private and may use the subrequests kept back. */
  operatorsOwn?: boolean;
  /** In milliseconds. */
  timeLimit?: number;
  maxBytes?: number;
  /** Keep the start of a longer body instead of failing. */
  truncate?: boolean;
  /** The status says it all: a `2xx` body is dropped unread, and any other may break off. */
  onlyErrorBodies?: boolean;
}

export interface Fetched {
  /** After redirects. */
  url: string;
  status: number;
  ok: boolean;
  headers: Headers;
  body: Uint8Array;
}

const subrequests = perInvocation(() => ({ spent: 0 }));

async function admit(app: App, url: URL | null): Promise<URL> {
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new FetchError("refused", "Only plain http(s) URLs are fetched");
  }
  const hostname = hostnameOf(url);
  if (!(app.config.allowPrivateAddresses && isLoopback(hostname)) && !isPublicHost(hostname)) {
    throw new FetchError("refused", `${hostname} is a private address`);
  }
  if (await isBlocked(app, url)) throw new FetchError("refused", `${hostname} is blocked`);
  if (subrequests(app).spent++ >= SUBREQUEST_LIMIT) {
    throw new FetchError("spent", `Past the limit of ${SUBREQUEST_LIMIT} fetches at a time`);
  }
  return url;
}

async function exchange(
  target: URL,
  { method, headers: sent, body }: Hop,
  signal: AbortSignal,
  { maxBytes = JSON_LIMIT, timeLimit = TIME_LIMIT, truncate, onlyErrorBodies }: FetchOptions,
): Promise<Fetched> {
  const url = target.href;
  try {
    const response = await fetch(url, { method, headers: sent, body, redirect: "manual", signal });
    const { status, ok, headers } = response;
    if (ok && onlyErrorBodies) {
      response.body?.cancel().catch(() => {});
      return { url, status, ok, headers, body: NO_BYTES };
    }
    const { bytes, complete } = await readUpTo(response, maxBytes).catch((error: unknown) => {
      if (onlyErrorBodies) return { bytes: NO_BYTES, complete: true };
      throw error;
    });
    if (complete || truncate) return { url, status, ok, headers, body: bytes };
  } catch (error) {
    const cause = signal.aborted ? `no answer in ${timeLimit / SECOND} s` : messageOf(error);
    throw new FetchError("unreachable", `Could not reach ${target.host}: ${cause}`);
  }
  throw new FetchError("unusable", `${url} is larger than the limit of ${maxBytes / MIB} MiB`);
}

/**
 * The one way out to other servers. Refuses private and blocked hosts at every hop, and caps
 * time, size, redirects and subrequests. Any status is an answer; all else is a `FetchError`.
 */
export async function guardedFetch(
  app: App,
  target: string | URL,
  options: FetchOptions = {},
): Promise<Fetched> {
  const headers = { "User-Agent": `Fedge/${VERSION} (+${app.origin}/)`, ...options.headers };
  const { body, operatorsOwn, timeLimit = TIME_LIMIT } = options;
  const first = toUrl(target);
  const plain = (url: URL): Hop => {
    const sent = new Headers(headers);
    if (url.origin !== first?.origin) sent.delete("Authorization");
    return { method: body ? "POST" : "GET", headers: sent, body };
  };
  const build = options.request ?? plain;
  const signal = AbortSignal.timeout(timeLimit);
  let next = first;
  for (let redirects = 0; redirects <= REDIRECT_LIMIT; redirects++) {
    const admitted = operatorsOwn && redirects === 0 && next ? next : await admit(app, next);
    const url = withoutFragment(admitted);
    const answer = await exchange(url, await build(url, headers), signal, options);
    const location = REDIRECTS.has(answer.status) ? answer.headers.get("Location") : null;
    if (location === null) return answer;
    next = URL.parse(location, url.href);
  }
  throw new FetchError("unreachable", `${target} redirects more than ${REDIRECT_LIMIT} times`);
}

/** Passes a `2xx` answer through, and turns any other into the `FetchError` that it means. */
export function expectOk(answer: Fetched): Fetched {
  if (answer.ok) return answer;
  const { status, url } = answer;
  const message = `${url} answered ${status}`;
  if (status === 404 || status === 410) throw new FetchError("gone", message);
  const mayPass = status >= 500 || status === 408 || status === 429;
  throw new FetchError(mayPass ? "unreachable" : "unusable", message);
}

/** Null instead of any `FetchError`: for when somebody is waiting, and can ask again. */
export async function unlessUnfetchable<T>(work: Promise<T>): Promise<T | null> {
  return work.catch((error: unknown) => {
    if (error instanceof FetchError) return null;
    throw error;
  });
}

/** Null instead of a `FetchError` that is final: for tasks, which try again on a temporary one. */
export async function unlessHopeless<T>(work: Promise<T>): Promise<T | null> {
  return work.catch((error: unknown) => {
    if (error instanceof FetchError && !error.isTemporary) return null;
    throw error;
  });
}
