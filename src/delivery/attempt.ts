import type { Signer } from "../activitypub/keys.ts";
import { type Payload, signedFetch } from "../activitypub/signatures/signed-fetch.ts";
import type { App } from "../platform/app.ts";
import { FetchError, type Fetched, guardedFetch } from "../platform/net/fetch.ts";
import { DAY, SECOND } from "../platform/time.ts";
import { annotateSpan, failSpan, withSpan } from "../platform/tracing/spans.ts";

const ANSWER_BYTES = 1024;
const ERROR_LENGTH = 300;
const LONGEST_RETRY_AFTER = 2 * DAY;
const RETRIED_4XX = new Set([401, 408, 429]);

export interface Failure {
  /** `held`: not tried, because its host is down. `rejected`: trying again is of no use. */
  result: "failed" | "held" | "rejected";
  inbox: string;
  status: number | null;
  error: string;
  /** In milliseconds. */
  retryAfter?: number;
}

/** `dropped`: its host is blocked. `passed`: this invocation had no subrequests or time left for it. */
export type Outcome = Failure | { result: "delivered" | "dropped" | "passed"; inbox: string };

/** An inbox as it is stored, and parsed. */
export interface Destination {
  inbox: string;
  url: URL;
}

export function toDestination(inbox: string): Destination {
  return { inbox, url: new URL(inbox) };
}

/** All that is the same for every inbox of a batch. */
export interface Parcel {
  payload: Payload;
  headers: Record<string, string>;
  signer: Signer | null;
}

function retryAfterOf(headers: Headers): number {
  const text = headers.get("Retry-After")?.trim() ?? "";
  const wait = /^\d+$/.test(text) ? Number(text) * SECOND : Date.parse(text) - Date.now();
  return wait > 0 ? Math.min(wait, LONGEST_RETRY_AFTER) : 0;
}

function post(app: App, inbox: URL, { payload, headers, signer }: Parcel): Promise<Fetched> {
  const options = { headers, maxBytes: ANSWER_BYTES, truncate: true, onlyErrorBodies: true };
  if (signer) return signedFetch(app, inbox, signer, { ...options, payload });
  return guardedFetch(app, inbox, { ...options, body: payload.bytes });
}

async function judge(inbox: string, answer: Promise<Fetched>): Promise<Outcome> {
  try {
    const { ok, status, headers, body } = await answer;
    annotateSpan({ "http.response.status_code": status });
    if (ok) return { result: "delivered", inbox };
    const text = new TextDecoder().decode(body).replace(/[\s\p{Cc}]+/gu, " ");
    const isFinal = status >= 400 && status < 500 && !RETRIED_4XX.has(status);
    return {
      result: isFinal ? "rejected" : "failed",
      inbox,
      status,
      error: text.trim().slice(0, ERROR_LENGTH) || `HTTP ${status}`,
      retryAfter: retryAfterOf(headers),
    };
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    if (error.failure === "spent") return { result: "passed", inbox };
    const result = error.isTemporary ? "failed" : "rejected";
    return { result, inbox, status: null, error: error.message };
  }
}

/** One signature and one POST. */
export function attempt(app: App, { inbox, url }: Destination, parcel: Parcel): Promise<Outcome> {
  return withSpan("delivery", { "fedge.inbox": inbox }, async () => {
    const outcome = await judge(inbox, post(app, url, parcel));
    // Not the answer's text: it may quote a private post.
    if ("error" in outcome) failSpan(outcome.status ? `HTTP ${outcome.status}` : outcome.error);
    return outcome;
  });
}
