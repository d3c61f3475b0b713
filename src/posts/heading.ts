import { isoTime } from "../platform/time.ts";
import { escapeHtml, LINK_REL } from "../text/html.ts";
import type { PostContent } from "./post.ts";

function anchor(url: string, label: string): string {
  return `<a href="${escapeHtml(url)}" rel="${LINK_REL}">${label}</a>`;
}

function whenAndWhere({ startsAt, endsAt, place }: NonNullable<PostContent["event"]>): string {
  const times = [startsAt, endsAt].flatMap(
    (time) => isoTime(time)?.slice(0, 16).replace("T", " ") ?? [],
  );
  return [times.length > 0 && `${times.join(" to ")} UTC`, place].filter(Boolean).join(", ");
}

/** A post's HTML with its title, time, place and link, for readers that know only a note's text. */
export function selfContainedHtml(
  { title, content, event, link }: PostContent,
  url: string,
): string {
  const details = event && whenAndWhere(event);
  return [
    title && `<p><strong>${anchor(url, escapeHtml(title))}</strong></p>`,
    details && `<p>${escapeHtml(details)}</p>`,
    content,
    link && `<p>${anchor(link, escapeHtml(link))}</p>`,
  ]
    .filter(Boolean)
    .join("");
}
