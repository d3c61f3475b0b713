import type { JsonObject } from "../../platform/json.ts";
import type { Attachment } from "../types.ts";
import { LIMITS } from "./limits.ts";
import { plainText, proseOf } from "./prose.ts";
import {
  allOf,
  countOf,
  httpUrl,
  idOf,
  listOf,
  nodesOf,
  numberOf,
  stringOf,
  termsOf,
  typesOf,
} from "./values.ts";

type Kind = Attachment["type"];

/** One file or page that a `url` property offers. */
interface Link {
  url: string;
  mediaType: string | null;
  width: number | null;
  height: number | null;
}

const KINDS = ["image", "video", "audio"] as const;
const EXTENSIONS = {
  image: /\.(?:jpe?g|png|gif|webp|avif)(?:[?#]|$)/i,
  video: /\.(?:mp4|m4v|webm|mov)(?:[?#]|$)/i,
  audio: /\.(?:mp3|ogg|oga|opus|flac|wav|m4a)(?:[?#]|$)/i,
};
const PLAYLIST = /mpegurl$/;
const PAGE = /^(?:text\/html|application\/xhtml\+xml)$/;
const MAX_VIDEO_HEIGHT = 1080;

/** Without its parameters, in lower case. Funkwhale and Prismo say `mimeType`. */
export function mediaTypeOf(terms: JsonObject): string | null {
  const text = stringOf(terms.mediaType ?? terms.mimeType) ?? "";
  return /^[\w.+-]{1,50}\/[\w.+-]{1,100}/.exec(text.trim())?.[0].toLowerCase() ?? null;
}

function linkOf(item: unknown): Link | null {
  const terms = termsOf(item);
  // Unlike an id, a file's address may be mended: uploads keep the spaces of their names.
  const url = httpUrl(idOf(item)?.trim().replaceAll(" ", "%20") ?? null);
  return url === null ? null : { url, ...describe(terms) };
}

function describe(terms: JsonObject): Omit<Link, "url"> {
  return {
    mediaType: mediaTypeOf(terms),
    width: countOf(terms.width) || null,
    height: countOf(terms.height) || null,
  };
}

/** The files of an image or attachment, which may be a URL, a link, or an object with links. */
function filesOf(item: unknown): Link[] {
  const terms = termsOf(item);
  const outer = describe(terms);
  return allOf(listOf(terms.url).length > 0 ? terms.url : item, linkOf).map((link) => ({
    url: link.url,
    mediaType: link.mediaType ?? outer.mediaType,
    width: link.width ?? outer.width,
    height: link.height ?? outer.height,
  }));
}

function widest(links: Link[]): Link | undefined {
  return links.toSorted((a, b) => (b.width ?? 0) - (a.width ?? 0))[0];
}

/** The URL of the largest picture in an `icon` or `image`. */
export function imageOf(value: unknown): string | null {
  return widest(listOf(value).flatMap(filesOf))?.url ?? null;
}

/** The page for people among the links of a `url`. */
export function pageOf(value: unknown): string | null {
  const links = allOf(value, linkOf);
  const page = links.find((link) => PAGE.test(link.mediaType ?? ""));
  return (page ?? links.find((link) => link.mediaType === null))?.url ?? null;
}

function declaredKind(terms: JsonObject): Kind {
  const types = typesOf(terms).map((type) => type.toLowerCase());
  return KINDS.find((kind) => types.includes(kind)) ?? "unknown";
}

function kindOf({ url, mediaType }: Link, declared: Kind): Kind {
  if (mediaType === null || mediaType === "application/octet-stream") {
    if (declared !== "unknown") return declared;
    return KINDS.find((kind) => EXTENSIONS[kind].test(url)) ?? "unknown";
  }
  return KINDS.find((kind) => mediaType.startsWith(`${kind}/`)) ?? "unknown";
}

/** Of several renditions, the best one that a browser can play or show. */
function bestOf(links: Link[], declared: Kind): Link | undefined {
  const media = links.filter((link) => kindOf(link, declared) !== "unknown");
  const matching = media.filter((link) => kindOf(link, declared) === declared);
  const choice = matching.length > 0 ? matching : media;
  if (declared !== "video") return widest(choice);
  const tallestFirst = choice.toSorted((a, b) => (b.height ?? 0) - (a.height ?? 0));
  return tallestFirst.find((link) => (link.height ?? 0) <= MAX_VIDEO_HEIGHT) ?? tallestFirst.at(-1);
}

function attachment(link: Link, type: Kind, terms: JsonObject, alt: string | null): Attachment {
  const blurhash = stringOf(terms.blurhash) ?? "";
  const [x, y] = allOf(terms.focalPoint, numberOf).map((at) => Math.max(-1, Math.min(1, at)));
  return {
    type,
    ...link,
    previewUrl: imageOf(terms.icon),
    description: plainText(alt, LIMITS.description) || null,
    blurhash: /^[\w#$%*+,.:;=?@[\]^{|}~-]{6,200}$/.test(blurhash) ? blurhash : null,
    focus: x === undefined || y === undefined ? null : [x, y],
  };
}

/** An attached file, a page that the post points at, or null. */
function readAttachment(item: unknown): Attachment | string | null {
  const terms = termsOf(item);
  const declared = declaredKind(terms);
  const files = filesOf(item);
  const file = bestOf(files, declared) ?? files[0];
  if (file === undefined || /\+json$/.test(file.mediaType ?? "")) return null;
  const isLink = typesOf(terms).includes("Link");
  if (PAGE.test(file.mediaType ?? "")) return file.url;
  const kind = kindOf(file, declared);
  if (isLink && kind === "unknown") return file.url;
  // Owncast describes a picture in `content`.
  const alt = proseOf(terms, "name") ?? proseOf(terms, "summary") ?? proseOf(terms, "content");
  return attachment(file, kind, terms, alt);
}

/** The file of a post that is itself a video, a track or a picture. */
function ownMedia(terms: JsonObject): Attachment | null {
  const declared = declaredKind(terms);
  if (declared === "unknown") return null;
  // PeerTube lists the files of a stream in the `tag` of its playlist.
  const nested = nodesOf(terms.url).flatMap((link) => allOf(link.tag, linkOf));
  const own = describe(terms);
  const links = [...allOf(terms.url, linkOf), ...nested].map((link) => {
    const inherits = link.mediaType === null && own.mediaType?.startsWith(`${declared}/`);
    return inherits ? { url: link.url, ...own } : link;
  });
  // A URL that says nothing of itself is the post's page.
  const files = links.filter((link) => kindOf(link, "unknown") === declared);
  const file = bestOf(files, declared) ?? links.find((link) => PLAYLIST.test(link.mediaType ?? ""));
  return file === undefined ? null : attachment(file, declared, terms, proseOf(terms, "name"));
}

/** A post's files, and the first page that is attached to it. */
export function mediaOf(terms: JsonObject): { attachments: Attachment[]; link: string | null } {
  const found = [ownMedia(terms), ...allOf(terms.attachment, readAttachment)];
  const files = new Map<string, Attachment>();
  for (const each of found) {
    if (each !== null && typeof each !== "string" && !files.has(each.url))
      files.set(each.url, each);
  }
  // Lemmy and blogs have a cover picture, which stands in where nothing is attached.
  const cover = files.size === 0 ? widest(listOf(terms.image).flatMap(filesOf)) : undefined;
  if (cover !== undefined) {
    const image = nodesOf(terms.image)[0] ?? {};
    files.set(cover.url, attachment(cover, "image", image, proseOf(image, "name")));
  }
  return {
    attachments: [...files.values()].slice(0, LIMITS.attachments),
    link: found.find((each) => typeof each === "string") ?? null,
  };
}
