import { VERSION } from "../platform/version.ts";
import { codeOf, reasonOf } from "./files.ts";

export interface Answer {
  url: string;
  status: number;
  headers: Headers;
  body: Buffer<ArrayBuffer>;
  /** The body, or `undefined` if it is not JSON. */
  json(): unknown;
}

export interface RequestOptions {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer<ArrayBuffer> | FormData | undefined;
  /** Off by default, so that a token goes only where it was meant to. */
  followRedirects?: boolean;
  seconds?: number;
}

/** Time for the largest file to pass over a slow line. */
export const TRANSFER_SECONDS = 600;

export const CHALLENGE_FIX =
  "Turn off Bot Fight Mode (Security > Settings) and Under Attack mode for the domain in " +
  "Cloudflare's dashboard, and any rule that issues a challenge";

export function isLoopback(url: URL): boolean {
  return /^(.+\.)?localhost$|^127(\.\d+){3}$|^\[::1\]$/.test(url.hostname);
}

/** Whether Cloudflare answered in the Worker's place, with a page that only a browser can pass. */
export function isChallenge({ status, headers, body }: Answer): boolean {
  if (headers.has("cf-mitigated")) return true;
  const isPage = headers.get("Content-Type")?.includes("html") ?? false;
  return status >= 400 && isPage && /Just a moment|challenge-platform/.test(body.toString());
}

function whyUnreachable(error: unknown, seconds: number): string {
  if (error instanceof Error && error.name === "TimeoutError") return `no answer in ${seconds} s`;
  if (error instanceof AggregateError) return whyUnreachable(error.errors[0], seconds);
  if (error instanceof Error && error.cause) return whyUnreachable(error.cause, seconds);
  if (codeOf(error) === "ENOTFOUND") return "the name is not in DNS";
  if (codeOf(error) === "ERR_SSL_WRONG_VERSION_NUMBER") return "it does not speak HTTPS";
  return reasonOf(error);
}

/** Gives the whole answer, whatever its status. Throws only if there is none. */
export async function request(url: URL, options: RequestOptions = {}): Promise<Answer> {
  const { method, headers, followRedirects = false, seconds = 60 } = options;
  try {
    const response = await fetch(url, {
      method,
      body: options.body,
      headers: { "User-Agent": `Fedge/${VERSION} (CLI)`, ...headers },
      redirect: followRedirects ? "follow" : "manual",
      signal: AbortSignal.timeout(seconds * 1000),
    });
    const body = Buffer.from(await response.arrayBuffer());
    const json = (): unknown => {
      try {
        return JSON.parse(body.toString());
      } catch {
        return undefined;
      }
    };
    return { url: response.url, status: response.status, headers: response.headers, body, json };
  } catch (cause) {
    throw new Error(`Cannot reach ${url.origin}: ${whyUnreachable(cause, seconds)}`, { cause });
  }
}
