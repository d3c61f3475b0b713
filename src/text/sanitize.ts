import { attributesOf, escapeHtml, isSafeLink, LINK_REL, walkHtml } from "./html.ts";

const words = (list: string): Set<string> => new Set(list.split(" "));

const HEADINGS = words("h1 h2 h3 h4 h5 h6");
const LISTS = words("ul ol");
const BLOCKS = words("p blockquote pre ul ol li h1 h2 h3 h4 h5 h6");
const INLINES = words("a span b strong i em u s del code sub sup ruby rt rp");
const CLASSES = words("mention hashtag u-url h-card invisible ellipsis");
const CELLS = words("td th");
/** Not allowed, but the words on either side must not run together. */
const DIVIDERS = words(
  "div section article aside header footer figure figcaption details summary hr table tr dl dt dd",
);
const MAX_DEPTH = 32;

/**
 * Rewrites HTML from an allow-list. The result is balanced as a browser would parse it, so it
 * stays inside whatever holds it, and sanitising it again changes nothing.
 */
export function sanitizeHtml(html: string): string {
  return sanitizeHtmlWithin(html, Number.POSITIVE_INFINITY);
}

/** As `sanitizeHtml`, but stops at `limit` characters and then only closes what is open. */
export function sanitizeHtmlWithin(html: string, limit: number): string {
  const writer = new Writer(limit);
  walkHtml(html, writer);
  return writer.finish();
}

class Writer {
  #html = "";
  #room: number;
  #open: string[] = [];
  #line: "empty" | "written" | "divided" = "empty";

  constructor(limit: number) {
    this.#room = limit;
  }

  open(name: string, source: string): void {
    if (name === "br") {
      this.#write("<br>");
      this.#line = "empty";
    } else if (name === "img") this.#image(attributesOf(source));
    else if (name === "li" && !this.#open.some((open) => LISTS.has(open))) this.#divide();
    else if (BLOCKS.has(name) || INLINES.has(name)) this.#element(name, source);
    else if (DIVIDERS.has(name)) this.#divide();
    else if (CELLS.has(name) && this.#line === "written") this.text(" ");
  }

  close(name: string): void {
    if (this.#open.includes(name)) this.#closeFrom(this.#open.lastIndexOf(name));
    else if (DIVIDERS.has(name)) this.#divide();
  }

  text(text: string): void {
    if (/\S/.test(text)) {
      this.#breakIfDivided();
      this.#line = "written";
    }
    const html = text.replace(/[&<>]/g, escapeHtml);
    if (html.length > this.#room) {
      this.#html += html.slice(0, this.#room).replace(/&\w*$|[\ud800-\udbff]$/, "");
    }
    this.#write(html);
  }

  finish(): string {
    this.#closeFrom(0);
    return this.#html.trim();
  }

  #element(name: string, source: string): void {
    const attributes = allowedAttributes(name, source);
    if (attributes !== null) this.#start(name, attributes);
  }

  #start(name: string, attributes: string): void {
    // What a browser would close by itself is closed here, or its end tag would close the page's.
    if (name === "a") this.close("a");
    if (name === "li") this.#closeFrom(this.#open.findLastIndex((open) => LISTS.has(open)) + 1);
    if (BLOCKS.has(name)) this.close("p");
    if (HEADINGS.has(name)) this.#closeFrom(this.#open.findIndex((open) => HEADINGS.has(open)));
    if (this.#open.length >= MAX_DEPTH) return;
    if (BLOCKS.has(name)) this.#line = "empty";
    else this.#breakIfDivided();
    if (!this.#write(`<${name}${attributes}>`)) return;
    this.#open.push(name);
    this.#room = Math.max(0, this.#room - `</${name}>`.length);
  }

  /** An inline image would tell its host who is reading, so it becomes a link. */
  #image(attributes: Map<string, string>): void {
    const alt = attributes.get("alt") ?? "";
    const link = linkAttributes(attributes.get("src"));
    const isEmoji = /^:[\w+-]+:$/.test(alt) || /emoji|smiley/.test(attributes.get("class") ?? "");
    if (link === null || isEmoji || this.#open.includes("a")) {
      this.text(alt);
      return;
    }
    this.#start("a", link);
    this.text(alt || (attributes.get("src") ?? ""));
    this.close("a");
  }

  #closeFrom(index: number): void {
    if (index < 0) return;
    for (const name of this.#open.splice(index).reverse()) {
      this.#html += `</${name}>`;
      if (BLOCKS.has(name)) this.#line = "empty";
    }
  }

  #divide(): void {
    if (this.#line === "written") this.#line = "divided";
  }

  #breakIfDivided(): void {
    if (this.#line === "divided") this.open("br", "");
  }

  #write(html: string): boolean {
    const fits = html.length <= this.#room;
    if (fits) this.#html += html;
    this.#room = fits ? this.#room - html.length : 0;
    return fits;
  }
}

/** Null when the element is to be dropped. */
function allowedAttributes(name: string, source: string): string | null {
  if (name !== "a" && name !== "span" && name !== "ol") return "";
  const attributes = attributesOf(source);
  if (name === "ol") {
    const start = attributes.get("start") ?? "";
    return /^\d{1,9}$/.test(start) ? ` start="${start}"` : "";
  }
  const names = (attributes.get("class") ?? "").split(/\s+/).filter((each) => CLASSES.has(each));
  const classes = names.length > 0 ? ` class="${names.join(" ")}"` : "";
  return name === "a" ? linkAttributes(attributes.get("href"), classes) : classes;
}

function linkAttributes(url: string | undefined, classes = ""): string | null {
  if (url === undefined || !isSafeLink(url)) return null;
  return ` href="${escapeHtml(url)}"${classes} rel="${LINK_REL}"`;
}

/** The text that a reader sees: an empty line between paragraphs, a new line for each break. */
export function htmlToText(html: string): string {
  const parts: string[] = [];
  let gap = "";
  let preformatted = false;
  const boundary = (name: string): void => {
    if (name === "li" || DIVIDERS.has(name)) gap = gap.includes("\n") ? gap : "\n";
    else if (BLOCKS.has(name)) gap = "\n\n";
    else if (CELLS.has(name)) gap ||= " ";
  };
  const write = (source: string): void => {
    const text = preformatted ? source : source.replace(/[ \t\r\n]+/g, " ");
    const body = preformatted ? text : text.replace(/^ | $/g, "");
    if (!preformatted && text.startsWith(" ")) gap ||= " ";
    if (body === "") return;
    parts.push(gap, body);
    gap = !preformatted && text.endsWith(" ") ? " " : "";
  };
  walkHtml(html, {
    open(name: string, source: string): void {
      if (name === "br") gap = gap.includes("\n") ? "\n\n" : "\n";
      else if (name === "img") write(attributesOf(source).get("alt") ?? "");
      else if (name === "pre") preformatted = true;
      boundary(name);
    },
    close(name: string): void {
      if (name === "pre") preformatted = false;
      boundary(name);
    },
    text: write,
  });
  return parts.join("").trim();
}
