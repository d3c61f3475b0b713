import type { Emoji } from "../../activitypub/types.ts";

export function emojiEntity({ shortcode, url }: Emoji): object {
  return { shortcode, url, static_url: url, visible_in_picker: true };
}
