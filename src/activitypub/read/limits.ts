/**
 * How much of a remote document is kept. Text is in UTF-16 units, of up to three bytes each.
 * With the 1 MiB limit on a document, they keep the largest post or actor well under D1's 2 MB a row.
 */
export const LIMITS = {
  uriBytes: 2048,
  /** Entries looked at in any list. */
  list: 1000,
  /** Of HTML: room for an article of 200,000 characters with its markup. */
  content: 450_000,
  /** Markdown or plain text, which cost more CPU than HTML. */
  source: 30_000,
  summary: 20_000,
  title: 1000,
  warning: 2000,
  name: 200,
  description: 5000,
  fieldValue: 2500,
  option: 255,
  keyMaterial: 4096,
  attachments: 20,
  mentions: 100,
  hashtags: 50,
  emojis: 100,
  fields: 30,
  options: 50,
  keys: 10,
  aliases: 30,
  authors: 10,
  objects: 100,
} as const;
