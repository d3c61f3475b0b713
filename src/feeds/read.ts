// RSS, RDF, Atom and JSON Feed, read into one shape.

import type { AtomFeed, JsonFeed, RdfFeed, RssFeed } from "feedsmith";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { parseJson } from "../platform/json.ts";
import { attributesOf, escapeHtml } from "../text/html.ts";

/** `unsure`: RSS does not say whether a title is text or HTML. */
export interface Prose {
  value: string;
  format: "text" | "html" | "unsure";
}

export interface Entry {
  id: string | null;
  /** An absolute http or https URL. */
  link: string | null;
  title: Prose | null;
  summary: Prose | null;
  date: string | null;
}

export interface FeedDocument {
  title: Prose | null;
  entries: Entry[];
}

const LINK_LENGTH = 2048;
/** How much of a feed is read when the whole may have been too much for the CPU limit. */
const START = { characters: 128_000, entries: 25 };

function prose(value: string | undefined, format: Prose["format"]): Prose | null {
  return value ? { value, format } : null;
}

/** A base is parsed again for every link under it, so one that is too long for a link is ignored. */
function rebase(base: string, reference: string | undefined): string {
  const href = reference && URL.parse(reference, base)?.href;
  return href && href.length <= LINK_LENGTH ? href : base;
}

/** Parts a link's own base from its target. Unicode keeps it for a program's own use. */
const AFTER_BASE = "\ufdd0";

/** feedsmith drops the `xml:base` of a `<link>`, so it is carried in front of the link's target. */
function withLinkBases(xml: string): string {
  if (!xml.includes("xml:base")) return xml;
  return xml.replace(/<(?:\w+:)?link\s[^<>]*>/g, (tag) => {
    const attributes = attributesOf(tag);
    const base = attributes.get("xml:base");
    if (base === undefined) return tag;
    const prefix = escapeHtml(base) + AFTER_BASE;
    if (attributes.has("href")) return tag.replace(/\shref\s*=\s*["']/, (start) => start + prefix);
    return tag.endsWith("/>") ? tag : tag + prefix;
  });
}

function linkOf(base: string, ...candidates: (string | undefined)[]): string | null {
  for (const candidate of candidates) {
    const [target, ownBase] = candidate?.split(AFTER_BASE, 2).reverse() ?? [];
    const href = target && URL.parse(target, rebase(base, ownBase))?.href;
    if (href && /^https?:/.test(href) && href.length <= LINK_LENGTH) return href;
  }
  return null;
}

function pageAmong(links: AtomFeed.Link<string>[] = []): string | undefined {
  const pages = links.filter(({ rel = "alternate" }) => rel === "alternate");
  return (pages.find(({ type = "html" }) => type.includes("html")) ?? pages[0])?.href;
}

type RssItem = RssFeed.Item<string> & Pick<RdfFeed.Item<string>, "rdf">;

function fromRss(
  feed: Pick<RssFeed.Feed<string>, "title" | "xml"> & { items?: RssItem[] },
  url: string,
): FeedDocument {
  const base = rebase(url, feed.xml?.base);
  const entries = (feed.items ?? []).map(({ guid, ...item }): Entry => {
    // Many a guid claims to be a permalink by default, and is only a number.
    const isPermalink = guid?.isPermaLink !== false && /^(https?:)?\//.test(guid?.value ?? "");
    return {
      id: guid?.value ?? item.rdf?.about ?? null,
      link: linkOf(
        rebase(base, item.xml?.base),
        item.link,
        pageAmong(item.atom?.links),
        isPermalink ? guid?.value : undefined,
        item.enclosures?.[0]?.url,
      ),
      title: prose(item.title, "unsure"),
      summary: prose(item.description ?? item.content?.encoded, "html"),
      date: item.pubDate ?? item.dc?.dates?.[0] ?? null,
    };
  });
  return { title: prose(feed.title, "unsure"), entries };
}

function atomProse(text: AtomFeed.Content | undefined): Prose | null {
  return prose(text?.value, text?.type?.includes("html") ? "html" : "text");
}

function fromAtom(feed: AtomFeed.Feed<string>, url: string): FeedDocument {
  const base = rebase(url, feed.xml?.base);
  const entries = (feed.entries ?? []).map(
    (entry): Entry => ({
      id: entry.id ?? null,
      link: linkOf(
        rebase(base, entry.xml?.base),
        pageAmong(entry.links),
        entry.id?.startsWith("http") ? entry.id : undefined,
      ),
      title: atomProse(entry.title),
      summary: atomProse(entry.summary) ?? atomProse(entry.content),
      date: entry.published ?? entry.updated ?? null,
    }),
  );
  return { title: atomProse(feed.title), entries };
}

function fromJson(feed: JsonFeed.Feed<string>, url: string): FeedDocument {
  const entries = (feed.items ?? []).map(
    (item): Entry => ({
      id: item.id ?? null,
      link: linkOf(url, item.url, item.external_url),
      title: prose(item.title, "text"),
      summary: prose(item.summary ?? item.content_text, "text") ?? prose(item.content_html, "html"),
      date: item.date_published ?? null,
    }),
  );
  return { title: prose(feed.title, "text"), entries };
}

function notAFeed(url: string, cause: string): Refusal {
  return new Refusal(422, `${url} is not an RSS, Atom or JSON feed: ${cause}`);
}

function describePage(html: string, url: string): string {
  const links = html.slice(0, 100_000).match(/<link\s[^<>]*>/gi) ?? [];
  const feed = links
    .map(attributesOf)
    .find((link) => /^application\/(rss|atom|feed)\+/.test(link.get("type") ?? ""));
  const address = linkOf(url, feed?.get("href"));
  return `it is a web page${address ? `, whose feed is at ${address}` : " that names no feed"}`;
}

/** The first element. feedsmith would take any `<rss` for it, even one quoted in a web page. */
function rootOf(xml: string): { name: string; tag: string } | null {
  for (const [tag, name] of xml
    .slice(0, 20_000)
    .matchAll(/<!--.*?(?:-->|$)|<([a-z][\w:.-]*)(?:[\s/][^<>]*)?>/gis)) {
    if (name) return { name, tag };
  }
  return null;
}

/** The same document with only its first entries. */
function startOf(xml: string): string {
  const closer = /<\/(?:\w+:)?(?:item|entry)>/g;
  const ends = [...xml.slice(0, START.characters).matchAll(closer)].slice(0, START.entries);
  const last = ends.at(-1);
  return last ? xml.slice(0, last.index) + xml.slice(xml.lastIndexOf(last[0])) : xml;
}

async function readXml(text: string, url: string, onlyStart: boolean): Promise<FeedDocument> {
  const root = rootOf(text);
  if (!root) throw notAFeed(url, text.trim() ? "it is neither XML nor JSON" : "it is empty");
  const kind = root.name.toLowerCase().split(":").at(-1);
  if (kind === "html" || /^\s*<!doctype html/i.test(text)) {
    throw notAFeed(url, describePage(text, url));
  }
  if (kind !== "rss" && kind !== "rdf" && kind !== "feed") {
    throw notAFeed(url, `its first element is <${root.name.slice(0, 50)}>`);
  }
  // The parser would make an entry of whatever part of one had arrived.
  insist(text.includes(`</${root.name}`), `${url} ends before </${root.name}>: it is cut short`);

  const { parseAtomFeed, parseRdfFeed, parseRssFeed } = await import("feedsmith");
  const xml = withLinkBases(onlyStart ? startOf(text) : text);
  try {
    if (kind === "feed") return fromAtom(parseAtomFeed(xml), url);
    const base = rebase(url, attributesOf(root.tag).get("xml:base"));
    return fromRss(kind === "rss" ? parseRssFeed(xml) : parseRdfFeed(xml), base);
  } catch {
    throw notAFeed(url, `its <${root.name}> is malformed or has nothing in it`);
  }
}

async function readJson(text: string, url: string, onlyStart: boolean): Promise<FeedDocument> {
  const json = parseJson(text);
  const { parseJsonFeed } = await import("feedsmith");
  try {
    return fromJson(parseJsonFeed(json, onlyStart ? { maxItems: START.entries } : {}), url);
  } catch {
    throw notAFeed(url, "it is JSON, but has no JSON Feed version and items");
  }
}

/** `url` is where `text` was found. Throws a `Refusal` that says why it is no feed. */
export function readFeed(text: string, url: string, onlyStart = false): Promise<FeedDocument> {
  return (/^\s*[[{]/.test(text) ? readJson : readXml)(text, url, onlyStart);
}
