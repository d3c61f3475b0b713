// Apart from page.ts, so that the CLI need not load Zod.

export const PAGE_FILE = /^\d{6,}\.page$/;

/** The name under which the CLI and the dashboard save a page. */
export function pageFileName(number: number): string {
  return `${String(number).padStart(6, "0")}.page`;
}
