import { newId } from "../platform/ids.ts";
import type { JsonObject } from "../platform/json.ts";
import { CONTEXT } from "./context.ts";
import type { Attachment, Emoji } from "./types.ts";

export interface OutgoingActivity extends JsonObject {
  id: string;
  type: string;
}

/** Without its null and undefined members. */
export function present(members: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(members).filter(([, value]) => value !== null && value !== undefined),
  );
}

export function withContext<T extends JsonObject>(document: T): T {
  return { "@context": CONTEXT, ...document };
}

/** A path and not a fragment, which never reaches the server: a client reads its activity there. */
export function newActivityId(actor: string): string {
  return `${actor}/activities/${newId()}`;
}

/** An activity with a fresh id, unless `members` brings one. It has no `@context` yet. */
export function writeActivity(
  type: string,
  actor: string,
  object: unknown,
  members: JsonObject = {},
): OutgoingActivity {
  return { id: newActivityId(actor), type, actor, ...present(members), object };
}

/** Embeds the activity, since some programs do not look an id up. */
export function writeUndo(activity: OutgoingActivity): OutgoingActivity {
  const { id, actor, to, cc, audience } = activity;
  return writeActivity("Undo", String(actor), activity, { id: `${id}/undo`, to, cc, audience });
}

/** A whole document, for a collection that is short enough to need no pages. */
export function writeCollection(id: string, items: string[]): JsonObject {
  return withContext({
    id,
    type: "OrderedCollection",
    totalItems: items.length,
    orderedItems: items,
  });
}

export function writeImage(url: string | null): JsonObject | null {
  return url === null ? null : { type: "Image", url };
}

export function writeEmoji({ shortcode, url }: Emoji): JsonObject {
  return { id: url, type: "Emoji", name: `:${shortcode}:`, icon: writeImage(url) };
}

export function writeAttachment(attachment: Attachment): JsonObject {
  const { url, mediaType, description, width, height, focus } = attachment;
  return present({
    type: "Document",
    mediaType,
    url,
    name: description,
    width,
    height,
    focalPoint: focus,
  });
}
