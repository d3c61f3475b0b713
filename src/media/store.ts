import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { timeOfId } from "../platform/ids.ts";
import { log } from "../platform/log/logger.ts";
import { MINUTE } from "../platform/time.ts";
import type { Media } from "./media.ts";

/** A write to KV may take a minute or more to be seen everywhere. */
const KV_DELAY = 5 * MINUTE;

type StoredFile = Pick<Media, "file" | "store">;

export interface ByteRange {
  offset: number;
  length: number;
}

export function currentStore(app: App): Media["store"] {
  return app.env.MEDIA ? "r2" : "kv";
}

function keyOf({ file }: StoredFile): string {
  return `media/${file}`;
}

function bucket(app: App): R2Bucket {
  if (!app.env.MEDIA) throw new Refusal(503, "This file is in R2, but MEDIA is no longer bound");
  return app.env.MEDIA;
}

function unavailable(error: unknown): never {
  log.error("The media store failed", { error });
  throw new Refusal(503, "The media store is unavailable or past its daily quota; try again later");
}

export async function writeFile(app: App, file: StoredFile, bytes: Uint8Array): Promise<void> {
  const store = file.store === "r2" ? bucket(app) : app.env.KV;
  await store.put(keyOf(file), bytes).catch(unavailable);
}

export async function deleteFile(app: App, file: StoredFile): Promise<void> {
  await (file.store === "r2" ? app.env.MEDIA : app.env.KV)?.delete(keyOf(file));
}

/** KV has no ranges, so this cuts one out of the stream without holding the file in memory. */
function slice({ offset, length }: ByteRange): TransformStream<Uint8Array, Uint8Array> {
  let position = 0;
  return new TransformStream({
    transform(chunk, controller) {
      const part = chunk.subarray(Math.max(offset - position, 0), offset + length - position);
      position += chunk.length;
      if (part.length > 0) controller.enqueue(part);
      if (position >= offset + length) controller.terminate();
    },
  });
}

/** Null if the store does not have it. */
export async function findBytes(
  app: App,
  file: StoredFile,
  range?: ByteRange,
): Promise<ReadableStream<Uint8Array> | null> {
  if (file.store === "r2") {
    const reading = bucket(app).get(keyOf(file), range && { range });
    return (await reading.catch(unavailable))?.body ?? null;
  }
  const stream = await app.env.KV.get(keyOf(file), "stream").catch(unavailable);
  return stream && range ? stream.pipeThrough(slice(range)) : stream;
}

/** As `findBytes`, for serving. Other servers fetch a new file at once, and take a 404 as final. */
export async function readFile(
  app: App,
  media: Media,
  range?: ByteRange,
): Promise<ReadableStream<Uint8Array> | null> {
  const stream = await findBytes(app, media, range);
  if (stream || media.store === "r2" || timeOfId(media.id) < Date.now() - KV_DELAY) return stream;
  throw new Refusal(503, "This file is new, and has not reached this data centre yet", {
    headers: { "Retry-After": "60" },
  });
}
