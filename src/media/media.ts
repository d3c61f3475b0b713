import type { Attachment } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import { isLocalUri } from "../platform/origin.ts";

/** A row of `media`: a file that was uploaded here. */
export interface Media {
  id: string;
  accountId: string | null;
  /** Its name in the store and in its URL. Unguessable, since it may belong to a private post. */
  file: string;
  store: "kv" | "r2";
  type: "image" | "video" | "audio";
  mediaType: string;
  size: number;
  width: number | null;
  height: number | null;
  /** In seconds. */
  duration: number | null;
  description: string | null;
  focus: [x: number, y: number] | null;
  usedBy: string | null;
  /** Null while it is used. Zero once it has been discarded. */
  expiresAt: number | null;
}

/** An attachment as a post keeps it. One of our own has its upload's id. */
export interface PostAttachment extends Attachment {
  id?: string;
  duration?: number | null;
}

const toMedia = rowDecoder<Media>({ json: ["focus"] });

/** Never what has been discarded. */
export async function selectMedia(app: App, condition: Sql): Promise<Media[]> {
  const rows = await app.db.all(
    sql`SELECT * FROM media WHERE ${condition} AND expires_at IS NOT 0`,
  );
  return rows.map(toMedia);
}

export async function findOwnMedia(app: App, accountId: string, id: string): Promise<Media | null> {
  return (await selectMedia(app, sql`id = ${id} AND account_id = ${accountId}`))[0] ?? null;
}

/** Only a file that may be served: none of a deleted post, or of a suspended account. */
export async function findMediaFile(app: App, file: string): Promise<Media | null> {
  // A profile picture has its account only in its slot, as in `avatar:<id>`.
  const owner = sql`coalesce(account_id, substr(used_by, instr(used_by, ':') + 1))`;
  const isServed = sql`(used_by IS NOT NULL OR NOT withheld)
    AND NOT EXISTS (SELECT 1 FROM actors WHERE actors.id = ${owner} AND suspended)`;
  return (await selectMedia(app, sql`file = ${file} AND ${isServed}`))[0] ?? null;
}

/** The account's upload that is served at `url`. */
export async function findUpload(app: App, accountId: string, url: string): Promise<Media | null> {
  if (!isLocalUri(app, url)) return null;
  const media = await findMediaFile(app, new URL(url).pathname.replace("/media/", ""));
  return media?.accountId === accountId ? media : null;
}

export function mediaUrl(app: App, media: Media): string {
  return `${app.origin}/media/${media.file}`;
}

export function toAttachment(app: App, media: Media): PostAttachment {
  const { id, type, mediaType, description, width, height, duration, focus } = media;
  const url = mediaUrl(app, media);
  return {
    id,
    type,
    url,
    mediaType,
    description,
    width,
    height,
    duration,
    focus,
    previewUrl: null,
    blurhash: null,
  };
}
