import { isValidPublicIPv4Address, isValidPublicIPv6Address } from "@fedify/vocab-runtime";

const PRIVATE_SUFFIX = /\.(localhost|local|localdomain|internal|intranet|lan|home|home\.arpa)$/;
const IPV4 = /^\d+\.\d+\.\d+\.\d+$/;

/** Null if it is no URL. Parsing is not free, so a caller that has done it passes the result on. */
export function toUrl(target: string | URL): URL | null {
  return typeof target === "string" ? URL.parse(target) : target;
}

export function withoutFragment(url: URL): URL {
  return url.hash ? new URL(url.href.slice(0, -url.hash.length)) : url;
}

/** In lower-case punycode, without a port or the trailing dot that names the same host. */
export function hostnameOf(url: string | URL): string {
  return (typeof url === "string" ? new URL(url) : url).hostname.replace(/(?<!\.)\.+$/, "");
}

export function isIpAddress(hostname: string): boolean {
  return IPV4.test(hostname) || hostname.startsWith("[");
}

export function isLoopback(hostname: string): boolean {
  if (IPV4.test(hostname)) return hostname.startsWith("127.");
  return hostname === "[::1]" || hostname === "localhost" || hostname.endsWith(".localhost");
}

/**
 * Judges a host as it is written; `URL` has already turned `0x7f.1` and the like into dotted form.
 * A public name that resolves to a private address is left to `global_fetch_strictly_public`,
 * because a DNS look-up would treble the subrequests.
 */
export function isPublicHost(hostname: string): boolean {
  if (IPV4.test(hostname)) return isValidPublicIPv4Address(hostname);
  if (hostname.startsWith("[")) return isValidPublicIPv6Address(hostname.slice(1, -1));
  return hostname.includes(".") && !PRIVATE_SUFFIX.test(hostname);
}

export function isSameHost(a: string, b: string): boolean {
  const host = URL.parse(a)?.host;
  return Boolean(host) && host === URL.parse(b)?.host;
}
