/** Something in running text that is more than text. `value` is without its `@`, `#` or colons. */
export interface Mark {
  kind: "url" | "handle" | "hashtag" | "shortcode";
  value: string;
  /** As written. */
  source: string;
}

export type Piece = string | Mark;

const MAX_URL_LENGTH = 2048;
const MAX_HASHTAG_LENGTH = 100;

const SIGN = /https?:\/\/|[@#]|:(?=[\w+-]{1,100}:)/gi;
const URL_TEXT = /[^\s<>"`\u3001\u3002\u300c-\u3011\uff01\uff08\uff09\uff0c\uff1f]{1,2049}/y;
const ENDS_IN_WORD = /[\p{L}\p{M}\p{N}_]$/u;
const REMOTE_HANDLE =
  /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,99}@[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}.-]{0,251}[\p{L}\p{M}\p{N}])?(?::\d{1,5}(?!\w))?/uy;
// Only ASCII, so that a name ends where a script without spaces goes on, as in "@aliceさん".
const LOCAL_HANDLE = /\w(?:[\w.-]{0,98}\w)?(?![\w@\u00c0-\u024f]|[\u0300-\u036f])/y;
// Persian, Sinhala, Catalan and Japanese have joiners and dots inside their words.
const HASHTAG = /[\p{L}\p{N}_](?:[\u00b7\u30fb\u200c\u200d]?[\p{L}\p{M}\p{N}_]){0,100}/uy;
const SHORTCODE = /[\w+-]{1,100}(?=:(?![a-z0-9]))/iy;

function matchAt(pattern: RegExp, text: string, index: number): string | null {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0] ?? null;
}

function hashtagAt(text: string, index: number): string | null {
  const name = matchAt(HASHTAG, text, index);
  return name !== null && name.length <= MAX_HASHTAG_LENGTH && /\p{L}/u.test(name) ? name : null;
}

/** Whether `name`, without its `#`, is a whole hashtag. */
export function isHashtag(name: string): boolean {
  // Compiling the pattern for all scripts costs a cold isolate milliseconds.
  return /^[a-z]\w{0,99}$/i.test(name) || hashtagAt(name, 0) === name;
}

/** The URL that starts at `index`, without the punctuation of the sentence around it. */
export function urlAt(text: string, index: number): string | null {
  const run = matchAt(URL_TEXT, text, index) ?? "";
  if (run.length > MAX_URL_LENGTH) return null;
  let end = 0;
  let depth = 0;
  for (let at = 0; at < run.length; at++) {
    const character = run.charAt(at);
    if ("([{".includes(character)) depth++;
    else if (")]}".includes(character) && --depth < 0) break;
    else if (!".,:;!?'*_~…”’»".includes(character)) end = at + 1;
  }
  const url = run.slice(0, end);
  return URL.canParse(url) ? url : null;
}

function markAt(text: string, index: number): Mark | null {
  const sign = text.charAt(index);
  const before = text.slice(Math.max(0, index - 2), index);
  if (sign === "@" || sign === "#") {
    if (/[/@#&=]$/.test(before) || ENDS_IN_WORD.test(before)) return null;
    const value =
      sign === "#"
        ? hashtagAt(text, index + 1)
        : (matchAt(REMOTE_HANDLE, text, index + 1) ?? matchAt(LOCAL_HANDLE, text, index + 1));
    if (value === null) return null;
    return { kind: sign === "#" ? "hashtag" : "handle", value, source: sign + value };
  }
  if (/[a-z0-9]$/i.test(before)) return null;
  const value = sign === ":" ? matchAt(SHORTCODE, text, index + 1) : urlAt(text, index);
  if (value === null) return null;
  return sign === ":"
    ? { kind: "shortcode", value, source: `:${value}:` }
    : { kind: "url", value, source: value };
}

/** Splits text into plain runs and marks. A mark that covers an `escaped` index stays plain. */
export function scan(text: string, escaped: ReadonlySet<number> = new Set()): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const { index } of text.matchAll(SIGN)) {
    const mark = index < done ? null : markAt(text, index);
    if (mark === null || covers(escaped, index, index + mark.source.length)) continue;
    pieces.push(text.slice(done, index), mark);
    done = index + mark.source.length;
  }
  pieces.push(text.slice(done));
  return pieces;
}

function covers(indexes: ReadonlySet<number>, start: number, end: number): boolean {
  if (indexes.size === 0) return false;
  for (let index = start; index < end; index++) if (indexes.has(index)) return true;
  return false;
}
