import * as z from "zod/mini";
import { type ValueCheck, valueCheck } from "./checks.ts";

function matching(expected: string, pattern: RegExp, maxLength = Infinity): ValueCheck<string> {
  return valueCheck(expected, () =>
    z.string().check(z.refine((value) => value.length <= maxLength && pattern.test(value))),
  );
}

export const text = valueCheck("a string", () => z.string());

export const nonEmptyText = matching("a string that is not empty", /\S/);

/** A scheme and no whitespace, so `urn:` and `mailto:` count and a bare DOI does not. */
export const absoluteUri = matching(
  "an absolute URI, such as https://example.org/1 or urn:uuid:…",
  /^[a-z][a-z\d+.-]*:[^\0- \x7f-\x9f\s]+$/i,
);

/** An `http` or `https` URL with a host. */
export const httpUrl = valueCheck("an http or https URL", () =>
  z
    .string()
    .check(
      z.refine(
        (value) =>
          /^https?:\/\/[^/\\]/i.test(value) && absoluteUri.accepts(value) && URL.canParse(value),
      ),
    ),
);

export const typeName = matching("a type name", /^\S+$/);

export const mediaType = matching(
  "a media type, such as text/html",
  /^[a-z\d][\w!#$&^.+-]*\/[a-z\d][\w!#$&^.+-]*(?:[ \t]*;[ \t]*[\w!#$&^.+-]+=(?:[^\s;"]+|"[^"]*"))*$/i,
  1000,
);

export const linkRelation = matching("a link relation, without spaces or commas", /^[^\s,]+$/);

export const duration = matching(
  "a duration, such as PT2H30M",
  /^-?P(?!$)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:\d+(?:\.\d+)?S)?)?$/,
  100,
);

// The grammar of RFC 5646, section 2.1.
const PRIVATE_USE = "x(?:-[a-z\\d]{1,8})+";
const LANGUAGE_TAG = [
  "(?:[a-z]{2,3}(?:-[a-z]{3}){0,3}|[a-z]{4,8})", // language
  "(?:-[a-z]{4})?", // script
  "(?:-[a-z]{2}|-\\d{3})?", // region
  "(?:-[a-z\\d]{5,8}|-\\d[a-z\\d]{3})*", // variants
  "(?:-[a-wyz\\d](?:-[a-z\\d]{2,8})+)*", // extensions
  `(?:-${PRIVATE_USE})?`,
].join("");
const IRREGULAR_TAG =
  "en-GB-oed|sgn-(?:BE-FR|BE-NL|CH-DE)|" +
  "i-(?:ami|bnn|default|enochian|hak|klingon|lux|mingo|navajo|pwn|tao|tay|tsu)";

export const languageTag = matching(
  "a language tag, such as en or zh-Hans",
  new RegExp(`^(?:${LANGUAGE_TAG}|${PRIVATE_USE}|${IRREGULAR_TAG})$`, "i"),
  255,
);

// RFC 3339, but Activity Streams lets the seconds be left out.
const TIME =
  /^T(?:[01]\d|2[0-3]):[0-5]\d(?::(?:[0-5]\d|60)(?:\.\d+)?)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;

export const dateTime = valueCheck(
  "a date and time with Z or an offset, such as 2025-01-31T12:00:00Z",
  () => {
    const date = z.iso.date();
    const isDateTime = (value: string): boolean =>
      z.validate(date, value.slice(0, 10)) && TIME.test(value.slice(10));
    return z.string().check(z.refine(isDateTime));
  },
);

/** Milliseconds since 1970, or `NaN` for what is not a `dateTime`. */
export function instantOf(value: unknown): number {
  if (!dateTime.accepts(value)) return Number.NaN;
  // Date.parse knows no leap seconds.
  return Date.parse(value.replace(/:60(?:\.\d+)?/, ":59.999"));
}

export const anyNumber = valueCheck("a number", () => z.number());

export const nonNegativeNumber = valueCheck("a number, 0 or more", () =>
  z.number().check(z.gte(0)),
);

export const nonNegativeInteger = valueCheck("an integer, 0 or more", () =>
  z.int().check(z.gte(0)),
);

export const positiveInteger = valueCheck("a positive integer", () => z.int().check(z.gte(1)));

export function numberBetween(least: number, most: number): ValueCheck<number> {
  return valueCheck(`a number from ${least} to ${most}`, () =>
    z.number().check(z.gte(least), z.lte(most)),
  );
}
