import { distinct } from "../platform/lists.ts";
import { type Addressing, PUBLIC, type Visibility } from "./types.ts";

export function isOpen(visibility: Visibility): boolean {
  return visibility === "public" || visibility === "unlisted";
}

export function isAddressed({ to, cc }: Addressing): boolean {
  return to.length > 0 || cc.length > 0;
}

/** `followers` is the author's collection. `audience` counts only where it stands alone. */
export function visibilityOf(addressing: Addressing, followers: string | null): Visibility {
  const { cc } = addressing;
  const to = isAddressed(addressing) ? addressing.to : addressing.audience;
  if (to.includes(PUBLIC)) return "public";
  if (cc.includes(PUBLIC)) return "unlisted";
  return followers !== null && [...to, ...cc].includes(followers) ? "private" : "direct";
}

/** Those named one by one. */
export function recipientsOf({ to, cc, audience }: Addressing, followers: string | null): string[] {
  return distinct([...to, ...cc, ...audience]).filter((uri) => uri !== PUBLIC && uri !== followers);
}

export function writeAddressing(
  visibility: Visibility,
  followers: string | null,
  recipients: string[],
): { to: string[]; cc: string[] } {
  switch (visibility) {
    case "public":
      return { to: [PUBLIC], cc: distinct([followers, ...recipients]) };
    case "unlisted":
      return { to: distinct([followers]), cc: [PUBLIC, ...recipients] };
    case "private":
      return { to: distinct([followers]), cc: recipients };
    case "direct":
      return { to: recipients, cc: [] };
  }
}
