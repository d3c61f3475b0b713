import { decodeText } from "./decode.ts";
import { Refusal } from "./errors.ts";

export type JsonObject = Record<string, unknown>;

export const MAX_JSON_DEPTH = 64;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Parses JSON in UTF-8 or UTF-16, with or without a byte-order mark.
 *
 * @throws {Refusal} `400` for nesting past the limit, and for text that is not JSON. The message
 * and `details` then give `line` and `column` (from 1) and `position` (from 0), in characters.
 */
export function parseJson(input: Uint8Array | string): unknown {
  const text = typeof input === "string" ? input.replace(/^\uFEFF/, "") : decodeText(input);
  // Before parsing, as V8 takes hundreds of milliseconds over a megabyte of brackets.
  if (opensTooMany(text)) new FaultFinder(text).document();
  try {
    return JSON.parse(text);
  } catch (error) {
    new FaultFinder(text).document();
    throw error;
  }
}

function opensTooMany(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length && depth <= MAX_JSON_DEPTH; at++) {
    const character = text[at];
    if (character === '"') at = closingQuote(text, at);
    else if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth--;
  }
  return depth > MAX_JSON_DEPTH;
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/** Whether more than `levels` objects and lists lie inside one another. A cycle is too deep. */
export function isTooDeep(value: unknown, levels: number = MAX_JSON_DEPTH): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (levels === 0) return true;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof member === "object" && isTooDeep(member, levels - 1)) return true;
  }
  return false;
}

function tooDeep(): Refusal {
  return new Refusal(400, `The JSON is nested deeper than the limit of ${MAX_JSON_DEPTH} levels`);
}

const SPACE = /[ \t\n\r]*/y;
const DIGITS = /\d+/y;
const LITERAL = /true|false|null/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;

/** Throws at the first fault of a text. V8's own errors often give no place. */
class FaultFinder {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  document(): void {
    this.#value(0);
    if (this.#at < this.#text.length) this.#fail("the end of the text");
  }

  #value(depth: number): void {
    this.#match(SPACE);
    if (this.#take("{")) this.#members("}", depth + 1);
    else if (this.#take("[")) this.#members("]", depth + 1);
    else if (this.#take('"')) this.#restOfString();
    else if (!this.#match(LITERAL)) this.#number();
    this.#match(SPACE);
  }

  #members(close: "}" | "]", depth: number): void {
    if (depth > MAX_JSON_DEPTH) throw tooDeep();
    this.#match(SPACE);
    if (this.#take(close)) return;
    do {
      if (close === "}") this.#name();
      this.#value(depth);
    } while (this.#take(","));
    if (!this.#take(close)) this.#fail(`"," or "${close}"`);
  }

  #name(): void {
    this.#match(SPACE);
    if (!this.#take('"')) this.#fail("a property name in double quotes");
    this.#restOfString();
    this.#match(SPACE);
    if (!this.#take(":")) this.#fail('":"');
  }

  #restOfString(): void {
    this.#match(PLAIN_CHARACTERS);
    while (this.#take("\\")) {
      if (!this.#match(ESCAPE)) this.#fail("an escape such as \\n, \\\\ or \\u00e9");
      this.#match(PLAIN_CHARACTERS);
    }
    if (!this.#take('"')) this.#fail("a closing quote (control characters must be escaped)");
  }

  #number(): void {
    const expected = this.#take("-") ? "a digit" : "a value";
    if (!this.#take("0") && !this.#match(DIGITS)) this.#fail(expected);
    if (this.#take(".") && !this.#match(DIGITS)) this.#fail("a digit");
    if (this.#take("e") || this.#take("E")) {
      if (!this.#take("+")) this.#take("-");
      if (!this.#match(DIGITS)) this.#fail("a digit");
    }
  }

  #take(character: string): boolean {
    if (this.#text[this.#at] !== character) return false;
    this.#at++;
    return true;
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  #fail(expected: string): never {
    const position = this.#at;
    const lines = this.#text.slice(0, position).split(/\r\n|\r|\n/);
    const line = lines.length;
    const column = (lines.at(-1)?.length ?? 0) + 1;
    const place = `line ${line}, column ${column} (position ${position})`;
    const found = describeCharacter(this.#text.codePointAt(position));
    throw new Refusal(
      400,
      `The text is not JSON: at ${place}, expected ${expected} but found ${found}`,
      {
        details: { line, column, position },
      },
    );
  }
}

function describeCharacter(code: number | undefined): string {
  if (code === undefined) return "the end of the text";
  const character = String.fromCodePoint(code);
  if (!/[\p{C}\p{Z}]/u.test(character)) return JSON.stringify(character);
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}
