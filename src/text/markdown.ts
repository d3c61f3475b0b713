import MarkdownIt, { type StateInline, type Token } from "markdown-it";
import { escapeHtml, isSafeLink, LINK_REL } from "./html.ts";
import { type Piece, scan, urlAt } from "./scan.ts";

/** The most that one character grows to when it is percent-encoded. */
const ENCODED_LENGTH = 9;

let instance: MarkdownIt | undefined;

function parser(): MarkdownIt {
  if (instance) return instance;
  // Other servers strip tables. Without `text_join`, escaped characters can be told from others.
  instance = new MarkdownIt({ html: false, breaks: true }).disable(["table", "text_join"]);
  instance.validateLink = isSafeLink;
  instance.inline.ruler.after("text", "bare_url", bareUrl);
  return instance;
}

/** Takes a URL whole, before a `_` or `*` in it can be read as emphasis. Called at its colon. */
function bareUrl(state: StateInline, silent: boolean): boolean {
  if (silent || !state.src.startsWith("://", state.pos)) return false;
  const scheme = /(?<![a-z0-9])https?$/i.exec(
    state.src.slice(Math.max(0, state.pos - 6), state.pos),
  )?.[0];
  if (scheme === undefined) return false;
  const start = state.pos - scheme.length;
  const url = urlAt(state.src, start);
  if (url === null || start + url.length > state.posMax || !state.pending.endsWith(scheme))
    return false;
  state.pending = state.pending.slice(0, -scheme.length);
  state.push("bare_url", "", 0).content = url;
  state.pos = start + url.length;
  return true;
}

/** One long `[name]: URL`, used thousands of times, would fill the memory. Such links become text. */
function dropTargetsPast(limit: number, blocks: Token[]): void {
  let used = 0;
  for (const block of blocks) {
    let isDropped = false;
    block.children = (block.children ?? []).filter((token) => {
      if (token.type === "link_close") return !isDropped;
      const target = token.attrGet("href") ?? token.attrGet("src");
      if (target === null) return true;
      used += target.length;
      if (token.type === "link_open") isDropped = used > limit;
      return used <= limit;
    });
  }
}

/** Renders Markdown, leaving the prose outside code and links to `renderPieces`. */
export function renderMarkdown(text: string, renderPieces: (pieces: Piece[]) => string): string {
  const markdown = parser();
  const tokens = markdown.parse(text, {});
  dropTargetsPast(ENCODED_LENGTH * text.length, tokens);
  for (const token of tokens) {
    const [first] = token.children ?? [];
    if (first === undefined) continue;
    // One token of finished HTML takes the place of the block's children.
    first.content = renderInline(token.children ?? [], renderPieces);
    first.type = "html_inline";
    token.children = [first];
  }
  return markdown.renderer.render(tokens, markdown.options, {}).trim();
}

function renderInline(tokens: Token[], renderPieces: (pieces: Piece[]) => string): string {
  let html = "";
  let prose = "";
  let inLink = false;
  const escaped = new Set<number>();
  const flush = (): void => {
    if (prose !== "") html += inLink ? escapeHtml(prose) : renderPieces(scan(prose, escaped));
    prose = "";
    escaped.clear();
  };
  for (const token of tokens) {
    const { type, content } = token;
    if (type === "text" || type === "text_special" || (type === "bare_url" && inLink)) {
      if (type === "text_special" && "@#:".includes(content)) escaped.add(prose.length);
      prose += content;
      continue;
    }
    flush();
    if (type === "bare_url")
      html += renderPieces([{ kind: "url", value: content, source: content }]);
    else html += renderToken(token, inLink);
    if (token.tag === "a") inLink = type === "link_open";
  }
  flush();
  return html;
}

function renderToken(token: Token, inLink: boolean): string {
  const anchor = (url: string): string => `<a href="${escapeHtml(url)}" rel="${LINK_REL}">`;
  switch (token.type) {
    case "link_open":
      return anchor(token.attrGet("href") ?? "");
    case "code_inline":
      return `<code>${escapeHtml(token.content)}</code>`;
    case "image": {
      // Other servers strip inline images, so a link is all that every reader would get.
      const url = token.attrGet("src") ?? "";
      const label = escapeHtml(token.children?.map((child) => child.content).join("") || url);
      return inLink ? label : `${anchor(url)}${label}</a>`;
    }
    default:
      return token.nesting < 0 ? `</${token.tag}>` : `<${token.tag}>`;
  }
}
