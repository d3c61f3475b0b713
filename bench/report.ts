export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const fixed = (value) => (value === undefined ? "" : value.toFixed(2));

export function printTable(heading, rows) {
  console.log(
    `\n${[heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`,
  );
}
