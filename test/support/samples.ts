import { readFileSync } from "node:fs";

/** The TypeScript blocks of a Markdown file, each with its heading and its first line's number. */
export function samplesIn(path: string): { heading: string; line: number; code: string }[] {
  const page = readFileSync(path, "utf8");
  return [...page.matchAll(/^( *)```(?:ts|typescript)\r?\n(.*?)^\1```/gms)].map((match) => {
    const before = page.slice(0, match.index);
    const heading = before.match(/(?<=^#+ ).+/gm).at(-1);
    return { heading, line: before.split("\n").length + 1, code: match[2] };
  });
}
