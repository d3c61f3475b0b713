import { isJsonObject } from "../platform/json.ts";
import {
  type Answer,
  CHALLENGE_FIX,
  isChallenge,
  type RequestOptions,
  request,
  TRANSFER_SECONDS,
} from "./http.ts";

/** The server's answer was no success. */
export class ApiError extends Error {
  readonly answer: Answer;

  constructor(message: string, answer: Answer) {
    super(message);
    this.answer = answer;
  }
}

interface Listing<T> {
  items: T[];
  next: string | null;
}

export interface Token {
  value: string;
  /** Where it came from, to be named if it is refused. */
  source: string;
}

/** Builds a path whose interpolated parts stay single segments. */
export function route(parts: TemplateStringsArray, ...segments: string[]): string {
  const dotted = segments.find((segment) => /^\.{0,2}$/.test(segment));
  if (dotted !== undefined) throw new Error(`"${dotted}" is not a name or an id`);
  return String.raw(parts, ...segments.map(encodeURIComponent));
}

function payloadOf(body: unknown): RequestOptions {
  if (body === undefined) return {};
  if (body instanceof FormData || Buffer.isBuffer(body)) {
    return { body: body as RequestOptions["body"], seconds: TRANSFER_SECONDS };
  }
  return { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
}

/** One of the server's JSON APIs, with a bearer token. */
export class Api {
  readonly #base: string;
  readonly #token: Token;

  constructor(base: string, token: Token) {
    if (!/^[ -~]+$/.test(token.value)) {
      throw new Error(`The token from ${token.source} must be one line of ASCII characters`);
    }
    this.#base = base;
    this.#token = token;
  }

  async send(path: string, options: RequestOptions = {}): Promise<Answer> {
    const headers = { ...options.headers, Authorization: `Bearer ${this.#token.value}` };
    const answer = await request(new URL(this.#base + path), { ...options, headers });
    if (answer.status >= 300) throw new ApiError(this.#explain(answer), answer);
    return answer;
  }

  /** Sends a form or a file as it is, and anything else as JSON. */
  async call<T>(method: string, path: string, body?: unknown): Promise<T> {
    const answer = await this.send(path, { method, ...payloadOf(body) });
    const result = answer.body.length === 0 && answer.status !== 200 ? {} : answer.json();
    if (!isJsonObject(result)) throw new ApiError(this.#explain(answer), answer);
    return result as T;
  }

  /** Every page of a list. */
  async list<T>(path: string, filter: Record<string, string | undefined> = {}): Promise<T[]> {
    const chosen = Object.entries(filter).filter((entry): entry is [string, string] => !!entry[1]);
    const items: T[] = [];
    let query: string | null = `?${new URLSearchParams(chosen)}`;
    while (query !== null) {
      const page: Listing<T> = await this.call("GET", path + query);
      if (!Array.isArray(page.items)) throw new Error(`${this.#base + path} gave no list`);
      items.push(...page.items);
      // Only its query: behind a proxy, the server may not know the address that we use.
      query = page.next ? new URL(page.next).search : null;
    }
    return items;
  }

  #explain(answer: Answer): string {
    const { origin } = new URL(this.#base);
    if (isChallenge(answer)) return `${origin} answered with a challenge page. ${CHALLENGE_FIX}`;
    const location = answer.headers.get("Location");
    if (location) return `${origin} redirects to ${location}; give the server's own address`;
    const body = answer.json();
    const error = isJsonObject(body) && typeof body.error === "string" ? body.error : null;
    if (error === null)
      return `${origin} answered ${answer.status}, and not as a Fedge server does`;
    if (answer.status !== 401) return error;
    return `${origin} refused the token from ${this.#token.source} (401): ${error}`;
  }
}
