import type { JsonObject } from "../../platform/json.ts";
import {
  ACTOR_TYPES,
  type ActorType,
  type ProfileField,
  type PublicKey,
  type WireActor,
} from "../types.ts";
import { LIMITS } from "./limits.ts";
import { imageOf, pageOf } from "./media.ts";
import { proseOf, safeHtml, strippedText } from "./prose.ts";
import { emojisOf } from "./tags.ts";
import {
  allOf,
  booleanOf,
  firstOf,
  httpUrl,
  idOf,
  listOf,
  nodesOf,
  ownUriOf,
  stringOf,
  termsOf,
  timeOf,
  typesOf,
  uriOf,
  urisOf,
} from "./values.ts";

/** Null when the document is no actor, or has no usable id or inbox. */
export function readActor(document: JsonObject): WireActor | null {
  const terms = termsOf(document);
  const uri = ownUriOf(terms);
  const type = firstOf(typesOf(terms), actorType);
  const inbox = uriOf(terms.inbox);
  if (uri === null || type === null || inbox === null) return null;
  return {
    uri,
    type,
    username: usernameOf(terms, uri),
    name: strippedText(proseOf(terms, "name"), LIMITS.name).replace(/\s*[\r\n]\s*/g, " "),
    summary: safeHtml(proseOf(terms, "summary"), LIMITS.summary),
    url: pageOf(terms.url),
    inbox,
    sharedInbox: uriOf(nodesOf(terms.endpoints)[0]?.sharedInbox) ?? uriOf(terms.sharedInbox),
    outbox: uriOf(terms.outbox),
    followers: uriOf(terms.followers),
    following: uriOf(terms.following),
    featured: uriOf(terms.featured),
    avatar: imageOf(terms.icon),
    header: imageOf(terms.image),
    fields: fieldsOf(terms),
    emojis: emojisOf(terms),
    keys: keysOf(terms, uri),
    locked: booleanOf(terms.manuallyApprovesFollowers) ?? false,
    discoverable: booleanOf(terms.discoverable) ?? false,
    suspended: booleanOf(terms.suspended) ?? false,
    memorial: booleanOf(terms.memorial) ?? false,
    aliases: urisOf(terms.alsoKnownAs).slice(0, LIMITS.aliases),
    movedTo: uriOf(terms.movedTo),
    published: timeOf(terms.published),
    updated: timeOf(terms.updated),
  };
}

/** Whom a stand-alone key document claims to belong to. Only that actor can confirm it. */
export function readKeyOwner(document: JsonObject): string | null {
  const terms = termsOf(document);
  return uriOf(terms.owner) ?? uriOf(terms.controller);
}

function actorType(name: unknown): ActorType | null {
  // PieFed's Feed is a bundle of communities, followed as they are.
  return name === "Feed" ? "Group" : (ACTOR_TYPES.find((type) => type === name) ?? null);
}

function usernameOf(terms: JsonObject, uri: string): string {
  const { pathname, hostname } = new URL(uri);
  const candidates = [
    proseOf(terms, "preferredUsername"),
    stringOf(terms.webfinger)?.replace(/^acct:/, ""),
    pathname.split("/").findLast((segment) => segment !== ""),
    hostname,
  ];
  return firstOf(candidates, (candidate) => safeUsername(String(candidate))) ?? "unknown";
}

function safeUsername(text: string): string | null {
  // The usual name is spared the patterns for all scripts, which are slow to compile.
  if (/^\w[\w.-]{0,99}$/.test(text)) return text;
  const name = (/[^@]+/.exec(text.trim().slice(0, 100))?.[0] ?? "")
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, " ")
    .trim()
    .replaceAll(" ", "_");
  return /[\p{L}\p{N}_]/u.test(name) ? name : null;
}

function fieldsOf(terms: JsonObject): ProfileField[] {
  return nodesOf(terms.attachment)
    .filter((field) => typesOf(field).includes("PropertyValue"))
    .slice(0, LIMITS.fields)
    .map((field) => ({
      name: strippedText(proseOf(field, "name"), LIMITS.name),
      value: safeHtml(stringOf(field.value), LIMITS.fieldValue),
    }))
    .filter(({ name, value }) => name !== "" || value !== "");
}

function keysOf(terms: JsonObject, actor: string): PublicKey[] {
  // Bridgy Fed's key id is a bare host name, and others write "#main-key".
  const resolve = (id: string): string | null =>
    httpUrl(id) ?? (URL.canParse(id, actor) ? httpUrl(new URL(id, actor).href) : null);
  const keys = new Map<string, PublicKey>();
  for (const item of [...listOf(terms.publicKey), ...listOf(terms.assertionMethod)]) {
    const key = termsOf(item);
    const owners = [...allOf(key.owner, idOf), ...allOf(key.controller, idOf)];
    if (owners.some((owner) => resolve(owner) !== actor)) continue;
    const material = (stringOf(key.publicKeyPem) ?? stringOf(key.publicKeyMultibase) ?? "").trim();
    const written = idOf(item) ?? (material === "" ? null : "#main-key");
    const id = written === null ? null : resolve(written);
    if (id === null || material.length > LIMITS.keyMaterial || keys.get(id)?.material) continue;
    if (keys.set(id, { id, material }).size === LIMITS.keys) break;
  }
  return [...keys.values()];
}
