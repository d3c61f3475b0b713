import type { JSX } from "hono/jsx/jsx-runtime";
import type { Attachment } from "../../../activitypub/types.ts";
import type { Post } from "../../../posts/post.ts";
import { LINK_REL } from "../../../text/html.ts";
import { counted } from "../../wording.ts";

function Player({ file }: { file: Attachment }): JSX.Element {
  const { url, description } = file;
  const size = { width: file.width ?? undefined, height: file.height ?? undefined };
  // Nothing is loaded before it is asked for: each range of a file is an invocation.
  const player = { src: url, controls: true, "aria-label": description ?? undefined };
  switch (file.type) {
    case "image":
      return (
        <a href={url} rel={LINK_REL}>
          <img src={url} alt={description || "No description"} loading="lazy" {...size} />
        </a>
      );
    case "video":
      return <video {...player} preload="none" poster={file.previewUrl ?? undefined} {...size} />;
    case "audio":
      return <audio {...player} preload="none" />;
    case "unknown":
      return <LinkCard url={url} />;
  }
}

export function LinkCard({ url }: { url: string }): JSX.Element {
  return (
    <a class="link-card" href={url} rel={LINK_REL}>
      <strong>{URL.parse(url)?.host}</strong>
      <span>{url}</span>
    </a>
  );
}

/** Sensitive files are folded, unless a content warning has folded the whole post. */
export function Attachments({ post }: { post: Post }): JSX.Element | null {
  const { attachments } = post;
  if (attachments.length === 0) return null;
  const gallery = (
    <div class="gallery">
      {attachments.map((file) => (
        <figure class={file.type}>
          <Player file={file} />
          {file.description ? (
            <figcaption>
              <details>
                <summary>Alt text</summary>
                <p dir="auto">{file.description}</p>
              </details>
            </figcaption>
          ) : null}
        </figure>
      ))}
    </div>
  );
  if (!post.sensitive || post.contentWarning) return gallery;
  return (
    <details class="fold">
      <summary>
        <span>
          <small>Sensitive media</small> {counted(attachments.length, "attachment")}
        </span>
      </summary>
      {gallery}
    </details>
  );
}
