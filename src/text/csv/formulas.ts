// A spreadsheet runs a cell that starts with one of = + - @, unless an apostrophe comes first.
// One that splits at semicolons or tabs, whatever the file's quotes say, starts a cell there too.

const FORMULA = /(^|[;\t\r\n])(?=['" ]*[=+\-@])/g;
const DEFUSED = /(^|[;\t\r\n])'(?=['" ]*[=+\-@])/g;

export function defuseFormulas(cell: string): string {
  return cell.replace(FORMULA, "$1'");
}

/** Undoes `defuseFormulas`. */
export function withoutDefusing(cell: string): string {
  return cell.includes("'") ? cell.replace(DEFUSED, "$1") : cell;
}
