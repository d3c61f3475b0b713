import type { App } from "../platform/app.ts";
import { assignments, columnsAndValues, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { MEDIA_LIMIT, tooLarge } from "../platform/net/body.ts";
import { newSecret } from "../platform/secrets.ts";
import { DAY } from "../platform/time.ts";
import { withoutControls } from "../text/plain.ts";
import { countCharacters } from "../text/render.ts";
import { inspectMedia } from "./inspect/index.ts";
import type { Media } from "./media.ts";
import { currentStore, writeFile } from "./store.ts";

const DESCRIPTION_LIMIT = 1500;
const UNUSED_KEPT = DAY;

export interface Caption {
  description?: string | null | undefined;
  focus?: Media["focus"] | undefined;
}

export interface Upload extends Caption {
  bytes: Uint8Array;
  accountId: string | null;
  imageOnly?: boolean;
}

export function checkCaption({ description, focus }: Caption): void {
  insist(
    countCharacters(description ?? "") <= DESCRIPTION_LIMIT,
    `description is longer than the limit of ${DESCRIPTION_LIMIT} characters`,
  );
  insist(
    (focus ?? []).every((value) => Math.abs(value) <= 1),
    "focus must be two numbers from -1 to 1",
  );
}

/** Stores a file, without its location data. The cron removes it unless it is used within a day. */
export async function uploadMedia(app: App, upload: Upload): Promise<Media> {
  if (upload.bytes.length > MEDIA_LIMIT) throw tooLarge("The file", MEDIA_LIMIT);
  checkCaption(upload);
  const { bytes, kind, extension, mediaType, width, height, duration } = inspectMedia(upload.bytes);
  insist(kind === "image" || !upload.imageOnly, `Expected an image, but the file is ${mediaType}`);
  const media: Media = {
    id: newId(),
    accountId: upload.accountId,
    file: `${newSecret(18)}.${extension}`,
    store: currentStore(app),
    type: kind,
    mediaType,
    size: bytes.length,
    width,
    height,
    duration,
    description: withoutControls(upload.description ?? "") || null,
    focus: upload.focus ?? null,
    usedBy: null,
    expiresAt: Date.now() + UNUSED_KEPT,
  };
  // The row first: a crash in between then leaves nothing that the cron cannot find.
  await app.db.write(sql`INSERT INTO media ${columnsAndValues(media)}`);
  await writeFile(app, media, bytes);
  return media;
}

export async function captionMedia(app: App, media: Media, caption: Caption): Promise<Media> {
  checkCaption(caption);
  const { description = media.description, focus = media.focus } = caption;
  const changes = { description: withoutControls(description ?? "") || null, focus };
  await app.db.write(sql`UPDATE media SET ${assignments(changes)} WHERE id = ${media.id}`);
  return { ...media, ...changes };
}
