// Apps send the same parameters as a query, JSON, a form or multipart, on any method.

import type { Context } from "hono";
import * as z from "zod/mini";
import { decodeText } from "../platform/decode.ts";
import { Refusal } from "../platform/errors.ts";
import { type DoorEnv, readForm } from "../platform/http.ts";
import { parseInput } from "../platform/input.ts";
import { isJsonObject, type JsonObject, parseJson } from "../platform/json.ts";
import { JSON_LIMIT, readBody } from "../platform/net/body.ts";

const DEEPEST_KEY = 5;

function emptyObject(): JsonObject {
  // Without a prototype, a key such as `__proto__` is only a key.
  return Object.create(null) as JsonObject;
}

/** Sets `a[b][]=value`. As in Rails, `a[][b]` goes into the last element unless that has a `b`. */
function assign(target: JsonObject, [key = "", ...rest]: string[], value: unknown): void {
  const current = target[key];
  const [next, ...deeper] = rest;
  if (next === undefined) {
    target[key] = value;
  } else if (next === "") {
    const items: unknown[] = Array.isArray(current) ? current : [];
    target[key] = items;
    const last = items.at(-1);
    const holder = deeper[0] && isJsonObject(last) && !(deeper[0] in last) ? last : emptyObject();
    if (holder !== last) items.push(deeper.length === 0 ? value : holder);
    if (deeper.length > 0) assign(holder, deeper, value);
  } else {
    const child = isJsonObject(current) ? current : emptyObject();
    target[key] = child;
    assign(child, rest, value);
  }
}

function nested(entries: Iterable<[string, unknown]>): JsonObject {
  const params = emptyObject();
  for (const [name, value] of entries) {
    // Browsers and FormData send every line end as CRLF.
    const normal = typeof value === "string" ? value.replaceAll("\r\n", "\n") : value;
    assign(params, name.replaceAll("]", "").split("[", DEEPEST_KEY), normal);
  }
  return params;
}

/** Mastodon.py 1.x sends ids as JSON numbers, which are too long for a double. They become text. */
function parseWithIds(json: string): unknown {
  const parsed = parseJson(json);
  if (!/[:,[]\s*\d{16}/.test(json)) return parsed;
  return JSON.parse(json, (_key, value: unknown, context?: { source?: string }) =>
    typeof value === "number" && value > Number.MAX_SAFE_INTEGER ? context?.source : value,
  );
}

/** JSON may spell its keys as a form does, with the whole list under `a[]`. */
function asFields([name, value]: [string, unknown]): [string, unknown][] {
  if (!name.endsWith("[]") || !Array.isArray(value)) return [[name, value]];
  return value.map((item) => [name, item]);
}

async function bodyParams(request: Request, limit: number): Promise<JsonObject> {
  const type = request.headers.get("Content-Type")?.toLowerCase() ?? "";
  if (type.startsWith("multipart/")) return nested(await readForm(request, limit));
  const body = await readBody(request, JSON_LIMIT);
  if (body.length === 0) return {};
  if (!type.includes("json")) return nested(new URLSearchParams(new TextDecoder().decode(body)));
  const json = parseWithIds(decodeText(body));
  if (!isJsonObject(json)) throw new Refusal(422, "The body must be a JSON object");
  return nested(Object.entries(json).flatMap(asFields));
}

/** The query and the body together, checked against `schema`. `limit` is for a multipart body. */
export async function readParams<T>(
  c: Context<DoorEnv>,
  schema: z.ZodMiniType<T>,
  limit = JSON_LIMIT,
): Promise<T> {
  const query = nested(new URL(c.req.url).searchParams);
  return parseInput(schema, { ...query, ...(await bodyParams(c.req.raw, limit)) });
}

/** Converts a value as apps send it, then checks it. */
export function reading<T>(
  convert: (value: unknown) => unknown,
  schema: z.ZodMiniType<T>,
): z.ZodMiniType<T> {
  return z.pipe(z.transform(convert), schema);
}

/** Absent, or null. With `""` among `unset`, an empty form field too. */
export function optional<T>(
  schema: z.ZodMiniType<T>,
  ...unset: unknown[]
): z.ZodMiniOptional<z.ZodMiniType<T | undefined>> {
  return z.optional(
    reading(
      (value) => (value === null || unset.includes(value) ? undefined : value),
      z.optional(schema),
    ),
  );
}

export const text = reading(
  (value) => (typeof value === "number" ? String(value) : value),
  z.string(),
);

/** Text, where an empty field is as good as none. */
export const filledText = optional(text, "");

export const number = reading(
  (value) => (typeof value === "string" && value.trim() ? Number(value) : value),
  z.number(),
);

export const flag = optional(
  reading(
    (value) => (typeof value === "object" ? value : !/^(0|f|false|off)$/i.test(String(value))),
    z.boolean(),
  ),
  "",
);

export const file = z.instanceof(File, { error: "expected a file" });

/** A form sends an empty file for a field in which none was chosen, and Phanpy passes that on. */
export const chosenFile = z.optional(
  reading(
    (value) => (value instanceof File && value.size === 0 ? undefined : value),
    optional(file, ""),
  ),
);

/** A list, an object keyed by index, or a lone value. */
export function list<T>(item: z.ZodMiniType<T>): z.ZodMiniType<T[]> {
  const toArray = (value: unknown): unknown =>
    isJsonObject(value) ? Object.values(value) : [value].flat();
  return reading(toArray, z.array(item));
}
