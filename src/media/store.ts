import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { log } from "../platform/log/logger.ts";
import type { Media } from "./media.ts";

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

export async function readFile(
  app: App,
  file: StoredFile,
  range?: ByteRange,
): Promise<ReadableStream<Uint8Array> | null> {
  if (file.store === "r2") {
    return (
      (
        await bucket(app)
          .get(keyOf(file), range && { range })
          .catch(unavailable)
      )?.body ?? null
    );
  }
  const stream = await app.env.KV.get(keyOf(file), "stream").catch(unavailable);
  return stream && range ? stream.pipeThrough(slice(range)) : stream;
}
