// A client's own `@context`. It may add terms, but never change what ours mean.

import { preloadedContexts } from "@fedify/vocab-runtime";
import { ACTIVITY_STREAMS, CONTEXT } from "../activitypub/context.ts";
import { listOf } from "../activitypub/read/values.ts";
import { present } from "../activitypub/write.ts";
import { isJsonObject, type JsonObject } from "../platform/json.ts";

/** A second name for one of their terms could carry a `bcc`, an author or a signature. */
const GUARDED_NAMESPACES = [ACTIVITY_STREAMS, "https://w3id.org/security"];
const IRI_LENGTH = 500;
const NAME = /"([a-z][\w-]{0,99})[":]/gi;

/** The terms that these contexts define in place, a later one over an earlier. */
function definitionsIn(contexts: unknown[]): Map<string, unknown> {
  return new Map(contexts.flatMap(listOf).filter(isJsonObject).flatMap(Object.entries));
}

function ourDefinitions(): Map<string, unknown> {
  const bundled = (url: string): unknown => (preloadedContexts[url] as JsonObject)["@context"];
  return definitionsIn(CONTEXT.map((part) => (typeof part === "string" ? bundled(part) : part)));
}

/** A prefix is copied into every term that uses it. */
function isShortText(value: unknown): value is string {
  return typeof value === "string" && value.length <= IRI_LENGTH;
}

function expand(iri: unknown, definitions: Map<string, unknown>): string | null {
  if (!isShortText(iri)) return null;
  const full = iri.replace(/^([\w-]+):(?!\/\/)/, (written, name: string) => {
    const prefix = definitions.get(name);
    return isShortText(prefix) ? prefix : written;
  });
  const isGuarded = GUARDED_NAMESPACES.some((ns) => full.startsWith(ns) || ns.startsWith(full));
  return /^https?:\/\/\S+$/.test(full) && !isGuarded ? full : null;
}

/** With full IRIs, and nothing that reaches past its own term, such as a context or `@reverse`. */
function plainDefinition(given: unknown, definitions: Map<string, unknown>): unknown {
  if (!isJsonObject(given)) return expand(given, definitions);
  const { "@id": id, "@type": type, "@container": container } = given;
  const iri = expand(id, definitions);
  if (iri === null) return null;
  return present({
    "@id": iri,
    "@type": type === "@id" ? type : expand(type, definitions),
    "@container": container === "@list" ? container : null,
  });
}

/** Our context, and the client's terms that `members` use. Null if they use none. */
export function contextFor(members: JsonObject, contexts: unknown[]): unknown[] | null {
  const theirs = definitionsIn(contexts);
  if (theirs.size === 0) return null;
  const ours = ourDefinitions();
  const all = new Map([...ours, ...theirs]);
  const terms: JsonObject = {};
  for (const [, name = ""] of JSON.stringify(members).matchAll(NAME)) {
    if (theirs.has(name) && !ours.has(name)) terms[name] = plainDefinition(theirs.get(name), all);
  }
  const kept = present(terms);
  return Object.keys(kept).length > 0 ? [...CONTEXT, kept] : null;
}
