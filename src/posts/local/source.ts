import { findActorsByUri, handleOf, isLocal } from "../../accounts/actor.ts";
import type { App } from "../../platform/app.ts";
import { escapeHtml } from "../../text/html.ts";
import { mentionLink } from "../../text/render.ts";
import { htmlToText } from "../../text/sanitize.ts";
import type { Post } from "../post.ts";

/** What its author typed. A post by a bot, a feed or an ActivityPub client has only its HTML to go by. */
export async function sourceTextOf(app: App, { source, content, mentions }: Post): Promise<string> {
  if (source) return source.text;
  let html = content;
  // A mention shows only the username, which typed again would name an account of this server.
  for (const actor of await findActorsByUri(app, mentions)) {
    if (isLocal(actor)) continue;
    const link = mentionLink({ url: actor.url ?? actor.uri, username: actor.username });
    html = html.replaceAll(link, () => escapeHtml(`@${handleOf(app, actor)}`));
  }
  return htmlToText(html);
}
