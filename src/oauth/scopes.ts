import { distinct } from "../platform/lists.ts";

const AREAS = [
  "accounts",
  "blocks",
  "bookmarks",
  "favourites",
  "filters",
  "follows",
  "lists",
  "mutes",
  "notifications",
  "statuses",
] as const;

/** `push` opens nothing, but apps refuse a token that lacks a scope they asked for. */
export const SCOPES = [
  "read",
  ...[...AREAS, "search" as const].map((area) => `read:${area}` as const),
  "write",
  ...[...AREAS, ...(["conversations", "media", "reports"] as const)].map(
    (area) => `write:${area}` as const,
  ),
  "follow",
  "push",
  "profile",
] as const;

export type Scope = (typeof SCOPES)[number];

/** What the old `follow` scope stands for. */
const FOLLOW_SCOPES = /^(read|write):(follows|blocks|mutes)$/;

/** Mastodon's `admin:` scopes may be asked for, as some apps always do. They open nothing. */
export function isKnownScope(scope: string): boolean {
  return SCOPES.some((known) => known === scope) || /^admin:(read|write)(:\w{1,30})?$/.test(scope);
}

/** None means `read`. */
export function parseScopes(text = ""): string[] {
  return distinct(text.match(/[^\s+]+/g) ?? ["read"]);
}

/** Whether the space-separated `granted` scopes include `scope` or a wider one. */
export function covers(granted: string, scope: string): boolean {
  if (scope === "profile" && covers(granted, "read:accounts")) return true;
  return granted
    .split(" ")
    .some(
      (held) =>
        held === scope ||
        scope.startsWith(`${held}:`) ||
        (held === "follow" && FOLLOW_SCOPES.test(scope)),
    );
}

/** The first of the `asked` scopes that is not among the `granted` ones. */
export function excessScope(granted: string, asked: string[]): string | undefined {
  return asked.find((scope) => !isKnownScope(scope) || !covers(granted, scope));
}
