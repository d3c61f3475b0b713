import type { Actor } from "../accounts/actor.ts";
import { parseHandle } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import { distinct } from "../platform/lists.ts";
import type { Post } from "../posts/post.ts";
import type { Viewer } from "../posts/visibility.ts";
import { type SearchWindow, searchAccounts, searchHashtags } from "./prefix.ts";
import { isUrl, resolveAddress } from "./resolve.ts";

export const SEARCH_TYPES = ["accounts", "hashtags", "statuses"] as const;

export interface Search extends SearchWindow {
  text: string;
  /** All of them, if left out. */
  type?: (typeof SEARCH_TYPES)[number] | undefined;
  /** Ask other servers for a handle or a URL. A stranger cannot make this server fetch. */
  fetch?: boolean | undefined;
  onlyFollowed?: boolean | undefined;
}

export interface Found {
  actors: Actor[];
  hashtags: string[];
  /** Posts are found by their address alone. */
  posts: Post[];
}

export async function search(app: App, viewer: Viewer, query: Search): Promise<Found> {
  const text = query.text.trim().toWellFormed();
  const wants = (type: Search["type"]): boolean => (query.type ?? type) === type;
  const fetch = query.fetch === true && viewer !== null;
  if (isUrl(text)) {
    const { actor, post } = query.offset > 0 ? {} : await resolveAddress(app, viewer, text, fetch);
    return {
      actors: wants("accounts") ? distinct([actor]) : [],
      hashtags: [],
      posts: wants("statuses") ? distinct([post]) : [],
    };
  }
  // Its server may know it by another handle than the one typed.
  const isHandle = wants("accounts") && !query.onlyFollowed && parseHandle(text)?.host;
  const { actor: named } = isHandle ? await resolveAddress(app, viewer, text, fetch) : {};
  const [similar, hashtags] = await Promise.all([
    wants("accounts") ? searchAccounts(app, viewer, text, query) : [],
    wants("hashtags") ? searchHashtags(app, viewer, text, query) : [],
  ]);
  const first = named && query.offset === 0 ? [named] : [];
  const actors = [...first, ...similar.filter(({ id }) => id !== named?.id)];
  return { actors: actors.slice(0, query.limit), hashtags, posts: [] };
}
