import { expandIPv6Address } from "@fedify/vocab-runtime";

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;
const BITS = 128;

/** An IPv4 address counts as its IPv6 twin, `::ffff:a.b.c.d`, so that one comparison serves both. */
function parseAddress(text: string): bigint | null {
  const written = IPV4.test(text) ? `::ffff:${text}` : text;
  const host = /^[\da-f:.]+$/i.test(written) && URL.parse(`http://[${written}]`)?.hostname;
  return host ? BigInt(`0x${expandIPv6Address(host.slice(1, -1)).replaceAll(":", "")}`) : null;
}

function parseRange(text: string): { address: bigint; freeBits: bigint } | null {
  const [, start = "", prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(start);
  const width = IPV4.test(start) ? 32 : BITS;
  const freeBits = width - Number(prefix ?? width);
  return address === null || freeBits < 0 ? null : { address, freeBits: BigInt(freeBits) };
}

/** One address or a CIDR range, in IPv4 or IPv6. */
export function isIpRange(text: string): boolean {
  return parseRange(text) !== null;
}

export function isInRanges(text: string, ranges: readonly string[]): boolean {
  const address = parseAddress(text);
  if (address === null) return false;
  return ranges
    .map(parseRange)
    .some((range) => range !== null && (range.address ^ address) >> range.freeBits === 0n);
}
