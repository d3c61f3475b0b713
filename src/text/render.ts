import { escapeHtml, LINK_REL, paragraphs } from "./html.ts";
import { renderMarkdown } from "./markdown.ts";
import { withoutControls } from "./plain.ts";
import { type Piece, scan } from "./scan.ts";

export type TextFormat = "plain" | "markdown";

export interface TextLinks {
  /** Null leaves the handle as text. */
  mention(handle: string): { url: string; username: string } | null;
  /** The URL of a hashtag's page. */
  hashtag(name: string): string;
}

export interface RenderedText {
  html: string;
  /** Without the `#`, each once, as first written. */
  hashtags: string[];
  /** Those that became links. */
  handles: string[];
}

function render(text: string, format: TextFormat, renderPiece: (piece: Piece) => string): string {
  const renderPieces = (pieces: Piece[]): string => pieces.map(renderPiece).join("");
  const clean = withoutControls(text);
  return format === "markdown"
    ? renderMarkdown(clean, renderPieces)
    : paragraphs(renderPieces(scan(clean)));
}

/** What must be looked up before `renderText`: handles (`name` or `name@host`) and custom emoji. */
export function findReferences(
  text: string,
  format: TextFormat,
): { handles: string[]; shortcodes: string[] } {
  const handles = new Set<string>();
  const shortcodes = new Set<string>();
  if (/[@:]/.test(text)) {
    render(text, format, (piece) => {
      if (typeof piece === "string") return "";
      if (piece.kind === "handle") handles.add(piece.value);
      if (piece.kind === "shortcode") shortcodes.add(piece.value);
      return "";
    });
  }
  return { handles: [...handles], shortcodes: [...shortcodes] };
}

/** Turns what a local user wrote into safe HTML, with mentions and hashtags as Mastodon has them. */
export function renderText(text: string, format: TextFormat, links: TextLinks): RenderedText {
  const hashtags = new Map<string, string>();
  const handles = new Set<string>();
  const html = render(text, format, (piece) => {
    if (typeof piece === "string") return escapeHtml(piece);
    const { kind, value, source } = piece;
    if (kind === "url") return urlLink(value);
    if (kind === "hashtag") {
      const key = normalizeHashtag(value);
      if (!hashtags.has(key)) hashtags.set(key, value);
      const url = escapeHtml(links.hashtag(value));
      return `<a href="${url}" class="mention hashtag" rel="tag">#<span>${value}</span></a>`;
    }
    const account = kind === "handle" ? links.mention(value) : null;
    if (account === null) return escapeHtml(source);
    handles.add(value);
    return mentionLink(account);
  });
  return { html, hashtags: [...hashtags.values()], handles: [...handles] };
}

/** Renders another server's text, whose handles and hashtags are not ours to link. */
export function renderForeignText(text: string, format: TextFormat): string {
  return render(text, format, (piece) => {
    if (typeof piece === "string") return escapeHtml(piece);
    return piece.kind === "url" ? urlLink(piece.value) : escapeHtml(piece.source);
  });
}

export function mentionLink({ url, username }: { url: string; username: string }): string {
  const label = `@<span>${escapeHtml(username)}</span>`;
  return `<span class="h-card"><a href="${escapeHtml(url)}" class="u-url mention">${label}</a></span>`;
}

export function urlLink(url: string): string {
  const escaped = escapeHtml(url);
  return `<a href="${escaped}" rel="${LINK_REL}">${escaped}</a>`;
}

/** Makes text stay text inside Markdown: no markup, mention, hashtag or link. */
export function escapeMarkdown(text: string): string {
  return (
    withoutControls(text)
      .replace(/[!-/:-@[-`{-~]/g, "\\$&")
      // An indented line would be code.
      .replace(/^[ \t]/gm, (space) => `&#${space.charCodeAt(0)};`)
  );
}

/** The key under which a hashtag is stored and looked up. */
export function normalizeHashtag(name: string): string {
  return name.normalize("NFKC").toLowerCase().normalize("NFKC");
}

/** Counts code points. Unlike graphemes, a limit on them also bounds the bytes to store. */
export function countCharacters(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, "_").length;
}
