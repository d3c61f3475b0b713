// What stands for a post where it is not shown whole: lists, link previews and feeds.

import type { Post } from "../../posts/post.ts";
import { cutAt } from "../../text/plain.ts";
import { htmlToText } from "../../text/sanitize.ts";
import { counted } from "../wording.ts";

/** Plain text on one line. Reads only the start of `html`, so a long article costs no more. */
export function excerptOf(html: string, length: number): string {
  // It ends at a heading, which would run on into the sentences around it.
  const start = cutAt(html, 6 * length).replace(/<[^>]*$|&\w*$|(?<=<\/p>\s?)<h\d>.*/s, "");
  const text = htmlToText(start).replace(/\s+/g, " ");
  if (text.length <= length && start.length === html.length) return text;
  const cut = cutAt(text, length).replace(/ \S{0,20}$/, "");
  return `${cut.replace(/[.,:;]$/, "")}…`;
}

/** Gives nothing away that is behind a content warning. */
export function summaryOf(post: Post, length: number): string {
  if (post.contentWarning) return `Content warning: ${post.contentWarning}`;
  const files = post.attachments.length;
  return excerptOf(post.content, length) || (files > 0 ? counted(files, "attachment") : "");
}

export function previewImageOf(post: Post): string | null {
  if (post.sensitive || post.contentWarning) return null;
  return post.attachments.find(({ type }) => type === "image")?.url ?? null;
}
