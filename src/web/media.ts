import { findMediaFile } from "../media/media.ts";
import { type ByteRange, readFile } from "../media/store.ts";
import { found } from "../platform/errors.ts";
import { createRoutes } from "../platform/http.ts";

/** One range of bytes. Any other form of the header may be ignored, and is. */
function rangeOf(
  header: string | undefined,
  size: number,
): ByteRange | "unsatisfiable" | undefined {
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/.exec(header?.trim() ?? "") ?? [];
  if (first === "" && last === "") return undefined;
  const offset = first === "" ? Math.max(size - Number(last), 0) : Number(first);
  const end = first === "" || last === "" ? size : Math.min(Number(last) + 1, size);
  return offset < end ? { offset, length: end - offset } : "unsatisfiable";
}

export const mediaRoutes = createRoutes().get("/media/:file", async (c) => {
  const { app } = c.env;
  const media = found(await findMediaFile(app, c.req.param("file")), "File");
  const headers = new Headers({
    "Content-Type": media.mediaType,
    "Cache-Control": "public, max-age=31536000, immutable",
    ETag: `"${media.id}"`,
    "Accept-Ranges": "bytes",
    "Access-Control-Allow-Origin": "*",
    // Whatever the bytes hold, a browser will not run them as a page of this origin.
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "default-src 'none'; media-src 'self'; img-src 'self'; sandbox",
  });
  if (c.req.header("If-None-Match")?.includes(`"${media.id}"`))
    return new Response(null, { status: 304, headers });

  const range = rangeOf(c.req.header("Range"), media.size);
  if (range === "unsatisfiable") {
    return new Response(null, {
      status: 416,
      headers: { "Content-Range": `bytes */${media.size}` },
    });
  }
  const length = range?.length ?? media.size;
  headers.set("Content-Length", String(length));
  if (range)
    headers.set(
      "Content-Range",
      `bytes ${range.offset}-${range.offset + length - 1}/${media.size}`,
    );
  const status = range ? 206 : 200;
  if (c.req.raw.method === "HEAD") return new Response(null, { status, headers });
  const stream = found(await readFile(app, media, range), "File");
  // Without it the runtime drops Content-Length, which players need in order to seek.
  return new Response(stream.pipeThrough(new FixedLengthStream(length)), { status, headers });
});
