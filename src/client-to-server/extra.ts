// The members of a client's object that go out as they came.

import { termsOf } from "../activitypub/read/values.ts";
import { insist } from "../platform/input.ts";
import { isJsonObject, type JsonObject } from "../platform/json.ts";
import { sanitizeHtml } from "../text/sanitize.ts";
import { contextFor } from "./terms.ts";

const EXTRA_LIMIT = 100_000;

/** Written by the server, from what it knows of the post. */
const OURS = new Set(
  [
    "id type actor attributedTo to cc audience published updated inReplyTo",
    "name content mediaType source sensitive tag oneOf anyOf closed votersCount",
    "replies likes shares signature proof",
  ].flatMap((names) => names.split(" ")),
);
const HTML = new Set(["content", "contentMap", "summary", "summaryMap"]);

/** `as:bcc` is `bcc` too. */
function termOf(key: string): string {
  return Object.keys(termsOf({ [key]: null })).at(-1) ?? key;
}

/** At any depth: no blind recipients, only safe HTML, and no context that could change what terms mean. */
function cleaned(value: unknown, isHtml: boolean): unknown {
  if (typeof value === "string") return isHtml ? sanitizeHtml(value) : value;
  if (Array.isArray(value)) return value.map((item) => cleaned(item, isHtml));
  if (!isJsonObject(value)) return value;
  const members = Object.entries(value).flatMap(([key, member]) => {
    const term = termOf(key);
    if (member === null || ["bto", "bcc", "@context"].includes(term)) return [];
    return [[key, cleaned(member, isHtml || HTML.has(term))]];
  });
  return Object.fromEntries(members);
}

/** `except` names further members that the post holds itself. `contexts` are the client's. */
export function extraOf(
  object: JsonObject,
  except: string[],
  contexts: unknown[],
): JsonObject | null {
  const members = Object.entries(object).filter(
    ([key]) => !key.startsWith("@") && !OURS.has(termOf(key)) && !except.includes(termOf(key)),
  );
  const given = Object.fromEntries(members);
  insist(
    JSON.stringify(given).length <= EXTRA_LIMIT,
    `The members other than content are longer than the limit of ${EXTRA_LIMIT} characters`,
  );
  const extra = cleaned(given, false) as JsonObject;
  if (Object.keys(extra).length === 0) return null;
  const context = contextFor(extra, contexts);
  return context ? { "@context": context, ...extra } : extra;
}
