import { type Actor, handleOf, isLocal } from "../../accounts/actor.ts";
import type { AccountSettings } from "../../accounts/settings.ts";
import type { ProfileField } from "../../activitypub/types.ts";
import type { Relationship } from "../../follows/relationships.ts";
import type { App } from "../../platform/app.ts";
import { isoTime } from "../../platform/time.ts";
import { emojiEntity } from "./emoji.ts";

/** The role that Mastodon gives an account with no powers. */
const PLAIN_ROLE = { id: "-99", name: "", permissions: "0", color: "", highlighted: false };

function fieldEntity(field: ProfileField): object {
  return { ...field, verified_at: null };
}

export function acctOf(app: App, actor: Actor): string {
  return isLocal(actor) ? actor.username : handleOf(app, actor);
}

export function accountEntity(app: App, actor: Actor): object {
  // Ice Cubes cannot decode an account without these two URLs.
  const avatar = actor.avatar ?? `${app.origin}/assets/avatar.png`;
  const header = actor.header ?? `${app.origin}/assets/header.png`;
  const reported = actor.reportedCounts;
  return {
    id: actor.id,
    username: actor.username,
    acct: acctOf(app, actor),
    display_name: actor.name,
    locked: actor.locked,
    bot: actor.type === "Service" || actor.type === "Application",
    group: actor.type === "Group",
    discoverable: actor.discoverable,
    indexable: false,
    hide_collections: false,
    ...(actor.memorial && { memorial: true }),
    created_at: isoTime(actor.createdAt),
    note: actor.summary,
    url: actor.url ?? actor.uri,
    uri: actor.uri,
    avatar,
    avatar_static: avatar,
    header,
    header_static: header,
    followers_count: Math.max(reported?.followers ?? 0, actor.followersCount),
    following_count: Math.max(reported?.following ?? 0, actor.followingCount),
    statuses_count: Math.max(reported?.posts ?? 0, actor.postsCount),
    last_status_at: isoTime(actor.lastPostAt)?.slice(0, 10) ?? null,
    emojis: actor.emojis.map(emojiEntity),
    fields: actor.fields.map(fieldEntity),
    roles: [],
  };
}

/** What an account sees of itself, beside what everyone sees. */
export function ownMembers(
  actor: Actor,
  settings: AccountSettings,
  followRequests: number,
): object {
  return {
    source: {
      note: settings.note,
      fields: settings.fields.map(fieldEntity),
      privacy: settings.defaultVisibility,
      sensitive: settings.defaultSensitive,
      language: settings.defaultLanguage,
      follow_requests_count: followRequests,
      discoverable: actor.discoverable,
      indexable: false,
      hide_collections: false,
    },
    role: PLAIN_ROLE,
  };
}

export function relationshipEntity(relationship: Relationship): object {
  const { id, following, requested, blocking, muting } = relationship;
  return {
    id,
    following,
    requested,
    showing_reblogs: relationship.showBoosts,
    notifying: relationship.notify,
    languages: null,
    followed_by: relationship.followedBy,
    requested_by: relationship.requestedBy,
    blocking,
    blocked_by: relationship.blockedBy,
    muting,
    muting_notifications: relationship.mutingNotifications,
    domain_blocking: false,
    endorsed: false,
    note: "",
  };
}
