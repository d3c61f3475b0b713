import type { Emoji } from "../activitypub/types.ts";
import { parseHandle } from "../activitypub/webfinger.ts";
import { findEmojis } from "../emojis/emojis.ts";
import type { App } from "../platform/app.ts";
import { insist } from "../platform/input.ts";
import { distinct } from "../platform/lists.ts";
import { unlessUnfetchable } from "../platform/net/fetch.ts";
import { findReferences, renderText, type TextFormat } from "../text/render.ts";
import { type Actor, findActorByHandle } from "./actor.ts";
import { discoverActor } from "./resolve.ts";

const MENTION_LIMIT = 50;
/** Each costs up to three fetches and three queries, of the invocation's 50 of either. */
const DISCOVERY_LIMIT = 10;

export interface RichText {
  /** One for each text. */
  html: string[];
  mentioned: Actor[];
  /** Handles of other servers that could not be found, and so stay text. */
  unresolved: string[];
  hashtags: string[];
  emojis: Emoji[];
}

export function hashtagUrl(app: App, name: string): string {
  return `${app.origin}/tags/${encodeURIComponent(name)}`;
}

async function resolveMentions(app: App, texts: string[]): Promise<Map<string, Actor | null>> {
  insist(texts.length <= MENTION_LIMIT, `At most ${MENTION_LIMIT} accounts can be mentioned`);
  const lookups = await Promise.all(
    texts.map(async (text) => {
      const handle = parseHandle(text);
      const stored = handle && (await findActorByHandle(app, handle.username, handle.host));
      return { text, handle, stored };
    }),
  );
  insist(
    lookups.filter(({ handle, stored }) => handle?.host && !stored).length <= DISCOVERY_LIMIT,
    `At most ${DISCOVERY_LIMIT} accounts that are new to this server can be mentioned at once`,
  );
  const entries = lookups.map(async ({ text, handle, stored }) => {
    const actor = stored ?? (handle && (await unlessUnfetchable(discoverActor(app, handle))));
    return [text, actor?.hidden ? null : actor] as const;
  });
  return new Map(await Promise.all(entries));
}

/** Renders what a local user wrote. `labels` are plain texts beside it, which may hold emoji too. */
export async function renderRichText(
  app: App,
  texts: string[],
  format: TextFormat,
  labels: string[],
): Promise<RichText> {
  const references = texts.map((text) => findReferences(text, format));
  const shortcodes = [...references, findReferences(labels.join("\n"), "plain")].flatMap(
    (found) => found.shortcodes,
  );
  const [actors, emojis] = await Promise.all([
    resolveMentions(app, distinct(references.flatMap((found) => found.handles))),
    findEmojis(app, shortcodes),
  ]);
  const rendered = texts.map((text) =>
    renderText(text, format, {
      hashtag: (name) => hashtagUrl(app, name),
      mention(handle) {
        const actor = actors.get(handle);
        return actor ? { url: actor.url ?? actor.uri, username: actor.username } : null;
      },
    }),
  );
  const linked = distinct(
    rendered.flatMap(({ handles }) => handles.map((text) => actors.get(text))),
  );
  return {
    html: rendered.map(({ html }) => html),
    mentioned: [...new Map(linked.map((actor) => [actor.id, actor])).values()],
    unresolved: [...actors.keys()].filter((text) => !actors.get(text) && text.includes("@")),
    hashtags: distinct(rendered.flatMap(({ hashtags }) => hashtags)),
    emojis,
  };
}
