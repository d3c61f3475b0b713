import type { PostAttachment } from "../../media/media.ts";

/** A remote attachment has no id of its own, so its post lends one. */
export function mediaEntity(attachment: PostAttachment, fallbackId = ""): object {
  const { id, type, url, width, height, duration, focus, description, blurhash } = attachment;
  const size =
    width && height ? { width, height, size: `${width}x${height}`, aspect: width / height } : null;
  return {
    id: id ?? fallbackId,
    type,
    url,
    preview_url: attachment.previewUrl ?? (type === "image" ? url : null),
    remote_url: id === undefined ? url : null,
    meta: {
      ...((size || duration) && { original: { ...size, ...(duration && { duration }) } }),
      ...(size && { small: size }),
      ...(focus && { focus: { x: focus[0], y: focus[1] } }),
    },
    description,
    blurhash,
  };
}
