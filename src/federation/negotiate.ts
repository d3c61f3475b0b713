import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { ACTIVITY_JSON } from "../activitypub/context.ts";

const HTML = ["text/html", "application/xhtml+xml"];
const JSON_TYPES = [ACTIVITY_JSON, "application/ld+json", "application/json"];

/** What the client prefers. Null if it names neither, and then the path decides. */
export function preferredForm(c: Context): "page" | "document" | null {
  const type = accepts(c, {
    header: "Accept",
    supports: [...HTML, ...JSON_TYPES],
    default: "",
    match: (offers, { supports }) =>
      offers.filter(({ type, q }) => q > 0 && supports.includes(type)).sort((a, b) => b.q - a.q)[0]
        ?.type ?? "",
  });
  if (type === "") return null;
  return HTML.includes(type) ? "page" : "document";
}
