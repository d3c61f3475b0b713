import type { App } from "../platform/app.ts";
import { hostnameOf, isIpAddress } from "../platform/net/addresses.ts";
import { coveringDomains, LONGEST_NAME } from "../platform/net/blocked-hosts.ts";
import { Unusable } from "../text/csv/read.ts";

/** Checked first, because Punycode takes quadratic time. */
const AUTHORITY_LENGTH = 1000;
/** Needs no parsing, which is what lets a long list be read in time. */
const PLAIN_NAME = /^(?:[a-z0-9_-]{1,63}\.)+[a-z]{2,63}$/;
const NAME = /^(?:[a-z0-9_-]{1,63}\.)+[a-z0-9-]{1,63}$/;
const DECORATION = /^(?:[a-z]+:\/\/)?(?:\*?\.|@)?/i;

function parseHost(text: string): string | null {
  const isBareIpv6 = /^[\da-f.]*:[\da-f.]*:[\da-f.:]*$/i.test(text);
  const url = URL.parse(`https://${isBareIpv6 ? `[${text}]` : text}`);
  if (!url || /\s/.test(text)) return null;
  const host = hostnameOf(url);
  // `URL` would read a stray number, or a date such as 1.2.2026, as an IPv4 address.
  if (isIpAddress(host)) return host.startsWith("[") || text.startsWith(host) ? host : null;
  return NAME.test(host) || host === "localhost" ? host : null;
}

/** A domain or an IP address however it is written, in the form that `hostnameOf` gives. */
export function readDomain(written: string): string | Unusable {
  if (written.length <= LONGEST_NAME && PLAIN_NAME.test(written)) return written;
  const text = written.trim().replace(DECORATION, "");
  const [authority = ""] = text.split(/[/?]/, 1);
  if (text === "") return new Unusable("The domain is missing");
  if (authority.includes("*")) return new Unusable("The name is obfuscated with *");
  if (authority.includes("@") || /^[^/]+\/(?:@|users\/)/.test(text)) {
    return new Unusable("It names an account, not a domain");
  }
  if (/^[\d.]+\/\d+$/.test(text)) return new Unusable("A range of addresses cannot be blocked");
  // A question mark is what a code page leaves of a letter that it lacks.
  const isHopeless = authority.length > AUTHORITY_LENGTH || /^[^/]*\?/.test(text);
  const host = isHopeless ? null : parseHost(authority);
  return host !== null && host.length <= LONGEST_NAME
    ? host
    : new Unusable("It is not a domain name or an IP address");
}

/** Those that a block of would cover this server. */
export function ownDomains(app: App): Set<string> {
  const hosts = [app.origin, `https://${app.handleHost}`].map(hostnameOf);
  return new Set(hosts.flatMap(coveringDomains));
}
