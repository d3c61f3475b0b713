import Papa from "papaparse";
import { defuseFormulas } from "./formulas.ts";

/** No cell of it can become a formula in a spreadsheet. */
export function writeCsv(header: string[], rows: string[][]): string {
  const cells = [header, ...rows.map((row) => row.map(defuseFormulas))];
  return `${Papa.unparse(cells, { newline: "\n" })}\n`;
}
