// An announcement in plain words, as Markdown in which nothing of the sender's is markup.

import { httpUrl } from "../activitypub/read/values.ts";
import { distinct } from "../platform/lists.ts";
import { cutAt } from "../text/plain.ts";
import { escapeMarkdown } from "../text/render.ts";
import type { ReceivedNotification, ReceivedResource } from "../validation/index.ts";

// Even with every character escaped, these add up to less than a note's limit.
const NAME_LENGTH = 200;
const SUMMARY_LENGTH = 400;
const URL_LENGTH = 600;

function words(text: string, limit = NAME_LENGTH): string {
  const line = text.replace(/\s+/g, " ").trim();
  return escapeMarkdown(line.length > limit ? `${cutAt(line, limit - 1)}…` : line);
}

/** A link if it is a URL, and otherwise text. */
function reference(address: string): string {
  const url = URL.parse(address)?.href ?? "";
  return httpUrl(url) && url.length <= URL_LENGTH ? `<${url}>` : words(address);
}

function line(label: string, resource: ReceivedResource | null): string | null {
  if (!resource) return null;
  const [page, citation] = distinct([resource.url, resource.citeAs]).map(reference);
  return `${label}: ${page ?? words(resource.id)}${citation ? ` (cite as ${citation})` : ""}`;
}

/** `http://purl.org/vocab/frbr/core#supplement` is "supplement", and `…/isCitedBy` "is cited by". */
function relationName(relationship: string): string {
  const term = relationship.split(/[#/:]/).findLast((part) => part !== "") ?? relationship;
  return words(term.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase());
}

function newsOf(view: ReceivedNotification): { deed: string; links: (string | null)[] } {
  const { kind, context, object, triple } = view;
  if (triple) {
    return {
      deed: `has linked two works (${relationName(triple.relationship)})`,
      links: [`From: ${reference(triple.subject)}`, `To: ${reference(triple.object)}`],
    };
  }
  const work = context?.name ? `“${words(context.name)}”` : "a work";
  const news = (deed: string, label: string): ReturnType<typeof newsOf> => ({
    deed: `${deed} ${work}`,
    links: [line("Work", context), line(label, object)],
  });
  if (kind === "announce-review") return news("has published a review of", "Review");
  if (kind === "announce-endorsement") return news("has endorsed", "Endorsement");
  return news("has published a result about", "Result");
}

export function wordAnnouncement(view: ReceivedNotification): string {
  const who = words(view.actor?.name ?? new URL(view.origin.id).host);
  const { deed, links } = newsOf(view);
  const summary = view.summary && words(view.summary, SUMMARY_LENGTH);
  return [`${who} ${deed}.`, summary, distinct(links).join("\n")].filter(Boolean).join("\n\n");
}
