// A template is rendered with a slot in place of each value, and the values go into the finished
// HTML. So no parser ever sees them, and there is no context in which escaping could fail.

import { type Actor, findActorsByUri } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { insist } from "../platform/input.ts";
import { distinct } from "../platform/lists.ts";
import {
  type Composed,
  checkLength,
  compose,
  type Draft,
  POST_LIMITS,
} from "../posts/local/compose.ts";
import { escapeHtml } from "../text/html.ts";
import { withoutControls } from "../text/plain.ts";
import { mentionLink } from "../text/render.ts";
import { isText, text } from "./text.ts";
import type { Account, Text, TextValue } from "./types.ts";

type Value = string | URL | Account;

// Unicode keeps these two for a program's own use. Markdown percent-encodes them in a link's target.
const [OPEN, CLOSE] = ["\ufdd0", "\ufdd1"];
/** A link's slot must itself be a URL, to be taken for one. */
const LINK = "https://slot.invalid/";
const SLOT = /(?:https:\/\/slot\.invalid\/)?(?:\ufdd0|%EF%B7%90)(\d+)(?:\ufdd1|%EF%B7%91)/g;

function isAccount(value: unknown): value is Account {
  return typeof value === "object" && value !== null && "uri" in value && "handle" in value;
}

function wordsOf(value: Value): string {
  return isAccount(value) ? String(value.handle) : String(value);
}

/** The source of `value`, with what it interpolates added to `values`. */
function withSlots(value: TextValue, values: Value[]): string {
  const slot = (filling: Value): string => `${OPEN}${values.push(filling) - 1}${CLOSE}`;
  if (isText(value)) {
    const filled = value.values.map((inner) => withSlots(inner, values));
    return value.strings.map((part, at) => part + (filled[at] ?? "")).join("");
  }
  if (Array.isArray(value)) return value.map((item) => withSlots(item, values)).join("");
  if (isAccount(value)) return slot(value);
  if (value instanceof URL && /^https?:$/.test(value.protocol)) return LINK + slot(value);
  const words = withoutControls(String(value ?? ""));
  return words.trim() === "" ? words && " " : slot(words);
}

function fill(source: string, values: Value[], write: (value: Value) => string): string {
  return source.replace(SLOT, (_, index: string) => write(values[Number(index)] ?? ""));
}

function fillHtml(html: string, values: Value[], actors: Actor[]): string {
  const inTag = (value: Value): string =>
    escapeHtml(value instanceof URL ? value.href : encodeURIComponent(wordsOf(value)));
  const inProse = (value: Value): string => {
    const actor = isAccount(value) && actors.find(({ uri }) => uri === value.uri);
    if (actor) return mentionLink({ url: actor.url ?? actor.uri, username: actor.username });
    return escapeHtml(wordsOf(value)).replace(/\r\n?|\n/g, "<br>");
  };
  return html.replace(/<[^>]*>|[^<]+/g, (part) =>
    fill(part, values, part.startsWith("<") ? inTag : inProse),
  );
}

/** As `compose`, for a template or a string. `addressee` is mentioned first, unless it is anyway. */
export async function composeText(
  app: App,
  author: Actor,
  postId: string,
  content: Text | string,
  { addressee, ...draft }: Omit<Draft, "text" | "format"> & { addressee?: Account | undefined },
): Promise<Composed> {
  insist(
    typeof content === "string" || isText(content),
    "A post's content must be a string, or a text or markdown template",
  );
  const template = isText(content) ? content : text`${content}`;
  const values: Value[] = [];
  const source = withSlots(template, values);
  const limit = draft.title ? POST_LIMITS.article : POST_LIMITS.note;
  checkLength("The text", fill(source, values, wordsOf), limit);

  const accounts = values.filter(isAccount);
  const [composed, stored] = await Promise.all([
    compose(app, author, postId, { ...draft, text: source, format: template.format }),
    findActorsByUri(app, distinct([addressee?.uri, ...accounts.map(({ uri }) => uri)])),
  ]);
  const actors = stored.filter(({ hidden }) => !hidden);
  let html = composed.content.content;
  if (addressee && ![...accounts, ...composed.mentioned].some(({ uri }) => uri === addressee.uri)) {
    const mention = withSlots(addressee, values);
    html = html.startsWith("<p>") ? `<p>${mention} ${html.slice(3)}` : `<p>${mention}</p>${html}`;
  }
  const mentioned = [
    ...new Map([...actors, ...composed.mentioned].map((actor) => [actor.id, actor])).values(),
  ];
  const missing = values.filter(isAccount).filter(({ uri }) => !actors.some((a) => a.uri === uri));
  return {
    type: composed.type,
    mentioned,
    unresolved: [...composed.unresolved, ...missing.map((account) => wordsOf(account).slice(1))],
    content: {
      ...composed.content,
      content: fillHtml(html, values, actors),
      mentions: mentioned.map(({ uri }) => uri),
      // Rendered again, the values in it would stop being text.
      source: null,
    },
  };
}
