import type { Stylesheet } from "./stylesheet.ts";

interface PolicyOptions {
  origin: string;
  sheets: readonly Stylesheet[];
  formAction: readonly string[];
}

const SCHEME_SOURCE = /^[a-z][a-z0-9+.-]*:$/i;
const HOST_SOURCE = /^https?:\/\/[a-z0-9.-]+(:\d+)?$/;

/** The headers that keep a page from running script, being framed or telling where it was. */
export function securityHeaders(options: PolicyOptions): Record<string, string> {
  return {
    "Content-Security-Policy": contentSecurityPolicy(options),
    "X-Content-Type-Options": "nosniff",
    // Under `no-referrer`, our own forms would post `Origin: null`, and look forged.
    "Referrer-Policy": "same-origin",
  };
}

function contentSecurityPolicy({ origin, sheets, formAction }: PolicyOptions): string {
  const media = origin.startsWith("http:") ? "'self' https: http:" : "'self' https:";
  const formTargets = new Set(["'self'", ...formAction.flatMap(formTarget)]);
  return [
    "default-src 'none'",
    `style-src ${sheets.map((sheet) => sheet.source).join(" ")}`,
    // `data:` is for the favicon.
    `img-src ${media} data:`,
    `media-src ${media}`,
    `form-action ${[...formTargets].join(" ")}`,
    "frame-ancestors 'none'",
    "base-uri 'none'",
  ].join("; ");
}

/**
 * The narrowest source that allows a redirect to `address`. Addresses come from apps, so only a
 * plain origin or a scheme reaches the header. A policy cannot name an IPv6 or otherwise unusual
 * host, and such a host gets its scheme.
 */
function formTarget(address: string): string[] {
  if (SCHEME_SOURCE.test(address)) return [address.toLowerCase()];
  if (!URL.canParse(address)) return [];
  const { origin, protocol } = new URL(address);
  return [HOST_SOURCE.test(origin) ? origin : protocol];
}
