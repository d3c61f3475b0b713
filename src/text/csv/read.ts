import Papa from "papaparse";
import { decodeText } from "../../platform/decode.ts";
import { Refusal } from "../../platform/errors.ts";
import { insist } from "../../platform/input.ts";
import { withoutDefusing } from "./formulas.ts";

const DELIMITERS = /[,;\t|]/;
/** How far down a header may be. */
const TITLE_LINES = 30;
/** How far along a line a header is looked for. */
const LOOSE_CELLS = 100;
/** Each row costs a written row, of which the Free plan has this many a day. */
const ROW_LIMIT = 100_000;
const VALUE_SHOWN = 200;

export interface ListFile {
  bytes: Uint8Array;
  /** For bytes that are neither UTF-8 nor UTF-16. Windows-1252 unless given. */
  charset?: string | undefined;
}

export interface ListFormat<Column extends string> {
  /** Each column's names in a header, in lower case with spaces, the preferred one first. */
  columns: Record<Column, string[]>;
  /** The column that every row needs, and that a header is known by. */
  key: Column;
  /** Whether a cell is a usable value of that column. */
  isKey(cell: string): boolean;
  /** The columns of a row in a file without a header. */
  withoutHeader(cells: string[]): Column[];
}

export interface ListRow<Column extends string> {
  line: number;
  /** Trimmed. Empty if the row has no such cell. */
  cell(column: Column): string;
}

/** A row that cannot be used. */
export interface RowError {
  line: number;
  value: string;
  cause: string;
}

/** Why a row cannot be used, as a reader of rows gives it. */
export class Unusable {
  readonly cause: string;

  constructor(cause: string) {
    this.cause = cause;
  }
}

/** A file that is partly UTF-8 is not in a Windows code page: read as one, its names would change. */
function guessText(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (/[^\p{ASCII}\ufffd]/u.test(new TextDecoder().decode(bytes))) throw error;
    return decodeText(bytes, { fallback: "windows-1252" });
  }
}

function textOf({ bytes, charset }: ListFile): string {
  insist(
    !(bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3),
    "The file is a workbook or a ZIP archive; save the list as CSV",
  );
  const text = charset ? decodeText(bytes, { fallback: charset }) : guessText(bytes);
  insist(!text.includes("\0"), "The file is not text; save the list as CSV");
  insist(/\S/.test(text), "The file is empty or missing");
  // Ctrl-Z is how DOS programs end a file.
  return text.replace(/\r+\n?/g, "\n").replaceAll("\x1a", "");
}

function looseCells(line: string): string[] {
  return line.split(DELIMITERS, LOOSE_CELLS).map((cell) => cell.replaceAll('"', "").trim());
}

function headerName(cell: string): string {
  return cell
    .toLowerCase()
    .replace(/[#_\s]+/g, " ")
    .trim();
}

function isComment(text: string): boolean {
  return text.startsWith("#") || text.startsWith("//");
}

function parse(text: string, delimiter: string, firstLine: number): string[][] {
  // Papa Parse takes a quote as an opening one only right after the delimiter.
  const paddedQuote = new RegExp(`(^|[${delimiter}])[ \u00a0]*("[^"]*(?:""[^"]*)*")`, "gm");
  const tidy =
    text.includes(' "') || text.includes('\u00a0"') ? text.replace(paddedQuote, "$1$2") : text;
  const { data, errors } = Papa.parse<string[]>(tidy, {
    delimiter,
    newline: "\n",
    preview: ROW_LIMIT + 2,
  });
  if (errors[0]) {
    // Where that cell ends cannot be told, so neither can the rows after it.
    const line = firstLine + lineBreaksIn(tidy.slice(0, errors[0].index));
    throw new Refusal(422, `Line ${line}: a quoted cell is not closed properly`);
  }
  if (data.length > ROW_LIMIT + 1) {
    throw new Refusal(413, `The list is longer than the limit of ${ROW_LIMIT} rows`);
  }
  return data;
}

function lineBreaksIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** The line that names the most columns, since a title such as "Domains" may name one too. */
function findHeader<Column extends string>(top: string[], format: ListFormat<Column>): number {
  const known = Object.values<string[]>(format.columns).flat();
  const scores = top.map((line) => {
    const cells = looseCells(line);
    const names = cells.map(headerName);
    const namesKey = names.some((name) => format.columns[format.key].includes(name));
    if (!namesKey || cells.some(format.isKey)) return 0;
    return names.filter((name) => known.includes(name)).length;
  });
  return scores.some(Boolean) ? scores.indexOf(Math.max(...scores)) : -1;
}

/** The first that is outside quotes in the header, or else in a row that starts with a key. */
function findDelimiter(lines: string[]): string {
  return DELIMITERS.exec(lines.join("").replace(/"[^"]*"/g, ""))?.[0] ?? ",";
}

function columnsOf<Column extends string>(header: string[], format: ListFormat<Column>): Column[] {
  const given = header.map(headerName);
  const columns: Column[] = [];
  for (const [column, names] of Object.entries(format.columns) as [Column, string[]][]) {
    const name = names.find((candidate) => given.includes(candidate));
    if (name !== undefined) columns[given.indexOf(name)] = column;
  }
  return columns;
}

function rowError(line: number, value: string, cause: string): RowError {
  return { line, value: value.slice(0, VALUE_SHOWN), cause };
}

/**
 * Reads a list as people have it: CSV or one value a line, in any common encoding, with any common
 * delimiter, and with or without a header, titles above it, comment lines and empty rows.
 * Refuses with `422` a file of which no reading is safe.
 */
export function readList<Column extends string, Item>(
  file: ListFile,
  format: ListFormat<Column>,
  readRow: (row: ListRow<Column>) => Item | Unusable,
): { items: Item[]; errors: RowError[] } {
  const text = textOf(file);
  const top = text.split("\n", TITLE_LINES);
  const headerAt = findHeader(top, format);
  const titles = top.slice(0, Math.max(headerAt, 0));
  const keyOf = (line: string): string | undefined =>
    looseCells(line).slice(0, 2).find(format.isKey);
  const delimiter = findDelimiter(
    headerAt < 0 ? top.filter(keyOf) : top.slice(headerAt, headerAt + 1),
  );
  const body = text.slice(titles.reduce((length, title) => length + title.length + 1, 0));
  const rows = parse(body, delimiter, titles.length + 1);
  const header = headerAt < 0 ? null : columnsOf(rows[0] ?? [], format);
  const keyName = header && rows[0]?.[header.indexOf(format.key)]?.trim();

  const items: Item[] = [];
  const errors = titles.flatMap((title, index) =>
    keyOf(title) && !isComment(title) ? rowError(index + 1, title, "It is above the header") : [],
  );
  const mayBreakLines = body.includes('"');
  let nextLine = titles.length + 1;
  for (const row of rows) {
    const line = nextLine++;
    if (mayBreakLines) for (const cell of row) nextLine += lineBreaksIn(cell);
    // A remark after a # runs to the end of its line.
    const cells = !header && /\S\s+#/.test(row[0] ?? "") ? [row.join(delimiter)] : row;
    const first = cells.find((cell) => cell.trim() !== "")?.trim();
    if (first === undefined || isComment(first)) continue;
    const columns = header ?? format.withoutHeader(cells);
    const cell = (column: Column): string =>
      withoutDefusing(cells[columns.indexOf(column)]?.trim() ?? "");
    const key = cell(format.key);
    // The header, which lists that were joined together have more than once.
    if (key === keyName) continue;
    const item = readRow({ line, cell });
    if (item instanceof Unusable) errors.push(rowError(line, key, item.cause));
    else items.push(item);
  }
  return { items, errors };
}
