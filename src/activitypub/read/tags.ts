import type { JsonObject } from "../../platform/json.ts";
import { normalizeHashtag } from "../../text/render.ts";
import { isHashtag } from "../../text/scan.ts";
import type { Emoji } from "../types.ts";
import { LIMITS } from "./limits.ts";
import { imageOf } from "./media.ts";
import { proseOf } from "./prose.ts";
import { nodesOf, typesOf, urisOf } from "./values.ts";

function tagsOf(terms: JsonObject, type: string): JsonObject[] {
  // Prismo says `tags`.
  return nodesOf(terms.tag ?? terms.tags).filter((tag) => typesOf(tag).includes(type));
}

export function mentionsOf(terms: JsonObject): string[] {
  return urisOf(tagsOf(terms, "Mention")).slice(0, LIMITS.mentions);
}

export function hashtagsOf(terms: JsonObject): string[] {
  const hashtags = new Map<string, string>();
  for (const tag of tagsOf(terms, "Hashtag")) {
    // PeerTube and Mobilizon allow spaces and hyphens, which a hashtag cannot hold.
    const name = (proseOf(tag, "name") ?? "").replace(/^\s*#|[\s-]/g, "");
    if (!isHashtag(name) || hashtags.has(normalizeHashtag(name))) continue;
    if (hashtags.set(normalizeHashtag(name), name).size === LIMITS.hashtags) break;
  }
  return [...hashtags.values()];
}

export function emojisOf(terms: JsonObject): Emoji[] {
  const emojis = new Map<string, Emoji>();
  for (const tag of tagsOf(terms, "Emoji")) {
    const shortcode = /^:?([\w+-]{1,100}):?$/.exec(proseOf(tag, "name")?.trim() ?? "")?.[1];
    const url = imageOf(tag.icon);
    if (shortcode === undefined || url === null || emojis.has(shortcode)) continue;
    if (emojis.set(shortcode, { shortcode, url }).size === LIMITS.emojis) break;
  }
  return [...emojis.values()];
}
