import { addressingOf } from "../activitypub/read/values.ts";
import { PUBLIC } from "../activitypub/types.ts";
import { isJsonObject, type JsonObject } from "../platform/json.ts";

/** Who did what to which thing, and for whom. Nothing that anybody wrote. */
const STRUCTURE = new Set([
  "id",
  "type",
  "actor",
  "attributedTo",
  "object",
  "target",
  "inReplyTo",
  "to",
  "cc",
  "audience",
  "published",
  "updated",
]);

/** A part without an audience of its own shares that of its holder, unless it is a post in its own right. */
function isOpen(node: JsonObject, holderIsOpen: boolean): boolean {
  const { to, cc } = addressingOf(node);
  if (to.length > 0 || cc.length > 0) return [...to, ...cc].includes(PUBLIC);
  return holderIsOpen && !("attributedTo" in node);
}

function keep(value: unknown, holderIsOpen: boolean, mayBeOpen: boolean): unknown {
  if (Array.isArray(value)) return value.map((item) => keep(item, holderIsOpen, mayBeOpen));
  if (!isJsonObject(value)) return value;
  const open = mayBeOpen && isOpen(value, holderIsOpen);
  const members = Object.entries(value).filter(([name]) =>
    open ? name !== "bto" && name !== "bcc" : STRUCTURE.has(name),
  );
  return Object.fromEntries(members.map(([name, member]) => [name, keep(member, open, mayBeOpen)]));
}

/** As much of an activity as may be kept: all that is public, and only the outline of what is not or is too long. */
export function withoutPrivateContent(document: JsonObject, longest: number): unknown {
  for (const mayBeOpen of [true, false]) {
    const kept = keep(document, false, mayBeOpen);
    if (JSON.stringify(kept).length <= longest) return kept;
  }
  return {};
}
