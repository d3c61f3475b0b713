import { isJsonObject, type JsonObject } from "../../platform/json.ts";
import { stringsOf, type ValueCheck } from "../checks.ts";
import { absoluteUri, httpUrl, mediaType, nonEmptyText } from "../values.ts";
import type { Pattern } from "./patterns.ts";
import type { PatternName } from "./types.ts";

/** A notification that an inbox took. Whatever was missing or malformed is `null`. */
export interface ReceivedNotification {
  id: string;
  /** The standard pattern that it has, or that its custom pattern extends. */
  kind: PatternName | null;
  types: string[];
  origin: ReceivedService;
  target: ReceivedService;
  actor: { id: string; types: string[]; name: string | null } | null;
  object: ReceivedResource;
  context: ReceivedResource | null;
  inReplyTo: string | null;
  summary: string | null;
  /** Only for a relationship. Its members are text, and need not be URIs. */
  triple: { subject: string; relationship: string; object: string } | null;
  /** As it was sent. */
  document: JsonObject;
}

export interface ReceivedService {
  id: string;
  inbox: string | null;
}

export interface ReceivedResource {
  id: string;
  types: string[];
  name: string | null;
  /** The `id`, when it is an http or https URL. */
  url: string | null;
  /** `ietf:cite-as`, when it is an http or https URL. */
  citeAs: string | null;
  /** `ietf:item`, the file behind the page. */
  item: { url: string; mediaType: string | null } | null;
}

/** Reads a document. The ids can be relied on only if it passed the inbox's rules. */
export function viewOf(document: JsonObject, pattern: Pattern | null): ReceivedNotification {
  const [actor, object] = [membersOf(document.actor), membersOf(document.object)];
  const actorId = valid(absoluteUri, actor.id);
  return {
    id: textOf(document.id),
    kind: pattern?.kind ?? null,
    types: stringsOf(document.type),
    origin: serviceOf(membersOf(document.origin)),
    target: serviceOf(membersOf(document.target)),
    actor: actorId
      ? { id: actorId, types: stringsOf(actor.type), name: valid(nonEmptyText, actor.name) }
      : null,
    object: resourceOf(object),
    context: isJsonObject(document.context) ? resourceOf(document.context) : null,
    inReplyTo: valid(absoluteUri, document.inReplyTo),
    summary: valid(nonEmptyText, document.summary),
    triple:
      pattern?.kind === "announce-relationship"
        ? {
            subject: textOf(object["as:subject"]),
            relationship: textOf(object["as:relationship"]),
            object: textOf(object["as:object"]),
          }
        : null,
    document,
  };
}

function serviceOf(service: JsonObject): ReceivedService {
  return { id: textOf(service.id), inbox: valid(httpUrl, service.inbox) };
}

function resourceOf(resource: JsonObject): ReceivedResource {
  const item = membersOf(resource["ietf:item"]);
  const itemUrl = valid(httpUrl, item.id);
  return {
    id: textOf(resource.id),
    types: stringsOf(resource.type),
    name: valid(nonEmptyText, resource.name) ?? valid(nonEmptyText, resource["sorg:name"]),
    url: valid(httpUrl, resource.id),
    citeAs: valid(httpUrl, resource["ietf:cite-as"]),
    item: itemUrl ? { url: itemUrl, mediaType: valid(mediaType, item.mediaType) } : null,
  };
}

function membersOf(value: unknown): JsonObject {
  return isJsonObject(value) ? value : {};
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function valid(check: ValueCheck<string>, value: unknown): string | null {
  return check.accepts(value) ? value : null;
}
