import { normalizeHashtag } from "../text/render.ts";

// The names under which `timeline_entries` keeps its timelines.

export const HOME = "home:";
export const LIST = "list:";
export const TAG = "tag:";

export function homeTimeline(accountId: string): string {
  return HOME + accountId;
}

export function listTimeline(listId: string): string {
  return LIST + listId;
}

export function tagTimeline(name: string): string {
  return TAG + normalizeHashtag(name);
}

/** A hashtag's local posts are also kept apart, since a relay can bury them under thousands. */
export function localPartOf(timeline: string): string {
  return timeline.startsWith(TAG) ? `local-${timeline}` : timeline;
}
