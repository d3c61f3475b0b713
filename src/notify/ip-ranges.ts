import { expandIPv6Address } from "@fedify/vocab-runtime";

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

interface Address {
  bits: 32 | 128;
  value: bigint;
}

/** `::ffff:a.b.c.d` counts as the IPv4 address that it stands for. */
function parseAddress(text: string): Address | null {
  const written = IPV4.test(text) ? `::ffff:${text}` : text;
  const host = /^[\da-f:.]+$/i.test(written) && URL.parse(`http://[${written}]`)?.hostname;
  if (!host) return null;
  const value = BigInt(`0x${expandIPv6Address(host.slice(1, -1)).replaceAll(":", "")}`);
  return { bits: value >> 32n === 0xffffn ? 32 : 128, value };
}

function parseRange(text: string): (Address & { freeBits: bigint }) | null {
  const [, start = "", prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(start);
  if (!address) return null;
  const freeBits = address.bits - Number(prefix ?? address.bits);
  return freeBits < 0 ? null : { ...address, freeBits: BigInt(freeBits) };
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
    .some(
      (range) =>
        range?.bits === address.bits && (range.value ^ address.value) >> range.freeBits === 0n,
    );
}
