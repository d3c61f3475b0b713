import { hashtagUrl } from "../../accounts/rich-text.ts";
import type { App } from "../../platform/app.ts";

/** No history of use is kept, and a hashtag cannot be followed. */
export function tagEntity(app: App, name: string): object {
  return { name, url: hashtagUrl(app, name), history: [], following: false };
}
