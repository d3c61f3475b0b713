import * as z from "zod/mini";
import { VISIBILITIES } from "../activitypub/types.ts";
import { insist } from "../platform/input.ts";
import type { Draft } from "../posts/local/compose.ts";
import { filledText, flag, list, number, optional, reading, text } from "./params.ts";

const FORMATS = { "text/plain": "plain", "text/markdown": "markdown" } as const;

const FOCUS = reading(
  (value) => (typeof value === "string" ? value.split(",") : value),
  z.tuple([number, number]),
);

export const CAPTION = { description: optional(text), focus: optional(FOCUS, "") };

const POLL = z.object({
  options: list(text),
  expires_in: number,
  multiple: flag,
  hide_totals: flag,
});

export const STATUS = z.object({
  status: optional(text),
  title: optional(text),
  content_type: optional(z.enum(["text/plain", "text/markdown"]), ""),
  spoiler_text: optional(text),
  sensitive: flag,
  language: filledText,
  visibility: optional(z.enum(VISIBILITIES), ""),
  in_reply_to_id: filledText,
  media_ids: optional(list(text), ""),
  media_attributes: optional(list(z.object({ id: text, ...CAPTION }))),
  poll: optional(POLL, ""),
  scheduled_at: filledText,
  quoted_status_id: filledText,
});

export function toDraft(params: z.infer<typeof STATUS>): Draft {
  const { poll, content_type: type } = params;
  insist(params.scheduled_at === undefined, "This server cannot schedule posts");
  insist(params.quoted_status_id === undefined, "This server cannot quote posts");
  return {
    text: params.status ?? "",
    format: type && FORMATS[type],
    title: params.title,
    contentWarning: params.spoiler_text,
    sensitive: params.sensitive,
    language: params.language,
    media: params.media_ids?.map(
      (id) => params.media_attributes?.find((item) => item.id === id) ?? { id },
    ),
    poll: poll && {
      options: poll.options,
      multiple: poll.multiple,
      hideTotals: poll.hide_totals,
      expiresIn: poll.expires_in,
    },
  };
}
