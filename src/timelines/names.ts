import { normalizeHashtag } from "../text/render.ts";

// The names under which `timeline_entries` keeps its timelines.

export const HOME = "home:";

export function homeTimeline(accountId: string): string {
  return HOME + accountId;
}

export function tagTimeline(name: string): string {
  return `tag:${normalizeHashtag(name)}`;
}
