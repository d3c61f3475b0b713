import { isJsonObject, type JsonObject } from "../../platform/json.ts";
import { ACTOR_TYPES, type Addressing, POST_TYPES, PUBLIC, type Reference } from "../types.ts";
import { LIMITS } from "./limits.ts";

/** The ways to spell the vocabularies that we read, when a term is not compacted. */
const PREFIX =
  /^(?:@(?=id$|type$)|(?:as|toot|sec|ldp|schema|sc|litepub|misskey):|https?:\/\/(?:www\.w3\.org\/ns\/(?:activitystreams|ldp)#|joinmastodon\.org\/ns#|w3id\.org\/security#|schema\.org[#/]|litepub\.social\/ns#|misskey-hub\.net\/ns#))/;

const KNOWN_TYPES = new Set<string>([
  ...ACTOR_TYPES,
  ...POST_TYPES,
  ..."Create Update Delete Follow Accept Reject Undo Like Dislike EmojiReact Announce".split(" "),
  ..."Move Block Flag Add Remove Tombstone Mention Hashtag Emoji PropertyValue".split(" "),
  ..."Collection OrderedCollection CollectionPage OrderedCollectionPage".split(" "),
]);

/** A document's properties under their short names, which win over longer spellings. Shallow. */
export function termsOf(value: unknown): JsonObject {
  if (!isJsonObject(value)) return {};
  let terms = value;
  for (const key of Object.keys(value)) {
    if (!PREFIX.test(key)) continue;
    if (terms === value) terms = Object.assign(Object.create(null), value);
    const name = key.replace(PREFIX, "");
    if (listOf(terms[name]).length === 0) terms[name] = value[key];
  }
  return terms;
}

/** A property's values, be there none, one or many. */
export function listOf(value: unknown): unknown[] {
  const only = Array.isArray(value) && value.length === 1 ? value[0] : value;
  const inner = isJsonObject(only) ? (only["@list"] ?? only["@set"] ?? value) : value;
  const items = Array.isArray(inner) ? inner.slice(0, LIMITS.list) : [inner];
  return items.filter((item) => item !== null && item !== undefined);
}

/** The embedded documents among a property's values, as `termsOf` gives them. */
export function nodesOf(value: unknown): JsonObject[] {
  return listOf(value).filter(isJsonObject).map(termsOf);
}

/** The first of a property's values that `read` can use. */
export function firstOf<T>(value: unknown, read: (item: unknown) => T | null): T | null {
  for (const item of listOf(value)) {
    const result = read(item);
    if (result !== null) return result;
  }
  return null;
}

/** All of a property's values that `read` can use. */
export function allOf<T>(value: unknown, read: (item: unknown) => T | null): T[] {
  return listOf(value).flatMap((item) => read(item) ?? []);
}

function literalOf(item: unknown): unknown {
  return isJsonObject(item) ? item["@value"] : item;
}

/** The first string that is not blank. */
export function stringOf(value: unknown): string | null {
  return firstOf(value, (item) => {
    const literal = literalOf(item);
    return typeof literal === "string" && /\S/.test(literal) ? literal : null;
  });
}

export function booleanOf(value: unknown): boolean | null {
  return firstOf(value, (item) => {
    const literal = literalOf(item);
    // Kroeg writes "True" and "False".
    const flag = typeof literal === "string" ? literal.toLowerCase() : literal;
    if (flag === true || flag === "true") return true;
    return flag === false || flag === "false" ? false : null;
  });
}

export function numberOf(value: unknown): number | null {
  return firstOf(value, (item) => {
    const literal = literalOf(item);
    const number = typeof literal === "string" ? Number.parseFloat(literal) : literal;
    return typeof number === "number" && Number.isFinite(number) ? number : null;
  });
}

/** A whole number from zero up, small enough to be added to others. */
export function countOf(value: unknown): number | null {
  const number = numberOf(value);
  return number === null || number < 0 ? null : Math.min(Math.trunc(Math.abs(number)), 2 ** 31 - 1);
}

const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)?)?$/i;

/** Go writes a time that is not set as the first instant of the year 1. */
const UNSET_TIME = Date.parse("0001-01-01T00:00:00Z");
/** A later one has no RFC 3339 form, and an app that cannot read one date shows no timeline. */
const LAST_TIME = Date.parse("9999-12-31T23:59:59.999Z");

/** Milliseconds since the epoch. A time without a zone, as Pleroma writes it, is in UTC. */
export function timeOf(value: unknown): number | null {
  const match = DATE_TIME.exec(stringOf(value)?.trim() ?? "");
  if (match === null) return null;
  const [, date, clock = "00:00", hours = "+00", minutes = "00"] = match;
  const time = Date.parse(`${date}T${clock}${hours}:${minutes}`);
  return time > UNSET_TIME && time <= LAST_TIME ? time : null;
}

/** The text itself if it is an http(s) URL without credentials, that every parser reads alike. */
export function httpUrl(text: string | null): string | null {
  if (text === null || text.length > LIMITS.uriBytes) return null;
  if (!/^https?:\/\/[^/?#@]+(?:[/?#]|$)/i.test(text)) return null;
  if (/[\s"<>\\\p{Cc}\p{Cs}]/u.test(text) || !URL.canParse(text)) return null;
  const surelyFits = text.length * 3 <= LIMITS.uriBytes;
  return surelyFits || new TextEncoder().encode(text).length <= LIMITS.uriBytes ? text : null;
}

/** What one value names, unchecked: a string itself, a link's target, or a document's id. */
export function idOf(item: unknown): string | null {
  const terms = termsOf(item);
  const target = firstOf(terms.href, (href) => stringOf(href) ?? stringOf(termsOf(href).id));
  return target ?? stringOf(terms.id) ?? stringOf(item);
}

/** A document's own id, which no `href` can stand in for. */
export function ownUriOf(document: unknown): string | null {
  return httpUrl(stringOf(termsOf(document).id));
}

/** The first http(s) id that a property names, as written. */
export function uriOf(value: unknown): string | null {
  return firstOf(value, (item) => httpUrl(idOf(item)));
}

/** Every http(s) id that a property names, each once. */
export function urisOf(value: unknown): string[] {
  return [...new Set(allOf(value, (item) => httpUrl(idOf(item))))];
}

export function typesOf(document: unknown): string[] {
  return allOf(termsOf(document).type, (item) => {
    const type = idOf(item)?.replace(PREFIX, "") ?? "";
    return /^[!-~]{1,200}$/.test(type) ? type : null;
  });
}

/** A document's type without its prefix. Of several, the first that we know, else the first. */
export function typeOf(document: unknown): string | null {
  const types = typesOf(document);
  return types.find((type) => KNOWN_TYPES.has(type)) ?? types[0] ?? null;
}

export function isPublic(item: unknown): boolean {
  return idOf(item)?.replace(PREFIX, "") === "Public";
}

/** The first id or embedded document in a property. A link or a bare `{id}` has no document. */
export function referenceOf(value: unknown): Reference | null {
  return firstOf(value, (item): Reference | null => {
    if (isPublic(item)) return { uri: PUBLIC, type: null, document: null };
    const terms = termsOf(item);
    const type = typeOf(terms);
    const isLink = stringOf(terms.href) !== null && (type ?? "Link").match(/^(Link|Mention)$/);
    const isBare = Object.keys(terms).every((key) => /^@?(?:id|value)$/.test(key));
    if (isJsonObject(item) && !isLink && !isBare) {
      return { uri: ownUriOf(terms), type, document: item };
    }
    const uri = httpUrl(idOf(item));
    return uri === null ? null : { uri, type: null, document: null };
  });
}

export function addressingOf(terms: JsonObject): Addressing {
  const recipients = (...values: unknown[]): string[] => [
    ...new Set(
      values.flatMap((value) => allOf(value, (item) => (isPublic(item) ? PUBLIC : uriOf(item)))),
    ),
  ];
  const [to, cc] = [recipients(terms.to), recipients(terms.cc)];
  const audience = recipients(terms.audience);
  const hidden = recipients(terms.bto, terms.bcc);
  if (hidden.length === 0) return { to, cc, audience };
  const shown = new Set([...to, ...cc, ...audience]);
  return {
    to: recipients(terms.to, terms.bto),
    cc: recipients(terms.cc, terms.bcc),
    audience,
    blind: hidden.filter((uri) => !shown.has(uri)),
  };
}
