import { parse, serialize } from "hono/utils/cookie";
import type { App } from "../../../platform/app.ts";
import { hostnameOf, isLoopback } from "../../../platform/net/addresses.ts";
import { SECOND } from "../../../platform/time.ts";

export const SESSION_COOKIE = "fedge-admin";
export const NOTICE_COOKIE = "fedge-notice";

/**
 * Safari and most HTTP libraries never send a `Secure` cookie to http://localhost. So a local
 * trial, and nothing else, also gets each cookie under this suffix without that attribute.
 */
const PLAIN = "-plain";

function isLocalTrial(app: App, { url }: Request): boolean {
  return url.startsWith("http:") && [url, app.origin].map(hostnameOf).some(isLoopback);
}

export function readCookie(app: App, request: Request, name: string): string | null {
  const cookies = parse(request.headers.get("Cookie") ?? "");
  return cookies[name] || (isLocalTrial(app, request) && cookies[name + PLAIN]) || null;
}

/** The `Set-Cookie` headers. A `lifetime` of 0 removes the cookie. */
export function cookieHeaders(
  app: App,
  request: Request,
  { name, value = "", lifetime = 0 }: { name: string; value?: string; lifetime?: number },
): [string, string][] {
  const options = {
    path: "/admin",
    httpOnly: true,
    sameSite: "Strict",
    maxAge: lifetime / SECOND,
  } as const;
  const cookies = [serialize(name, value, { ...options, secure: true })];
  if (isLocalTrial(app, request)) cookies.push(serialize(name + PLAIN, value, options));
  return cookies.map((cookie) => ["Set-Cookie", cookie]);
}
