// All that the CLI prints passes through here, so that remote text cannot steer a terminal.

/** Control characters, line separators, and the marks that reorder text. */
const STEERING = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

function printable(text: string): string {
  return text.replace(STEERING, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** Writes results to standard output, one line each. */
export function print(lines: string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

/** The escapes of `printable` are JSON's own, so the value reads back unchanged. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).split("\n"));
}

/** Writes a remark that is no result, and so stays out of a pipe. */
export function remark(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Writes an error's one line, and makes the command fail when it ends. */
export function complain(cause: string): void {
  remark(`fedge: ${cause.replace(/\s*\n\s*/g, " ")}`);
  process.exitCode = 1;
}

type Cell = string | number | null | undefined;

export function table(headings: string[], rows: Cell[][]): string[] {
  const cells = [headings, ...rows].map((row) => row.map((cell) => printable(String(cell ?? "-"))));
  const widths = headings.map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}
