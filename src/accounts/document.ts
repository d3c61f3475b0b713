import { ACTOR_CONTEXT } from "../activitypub/context.ts";
import { type SigningKeys, writePublicKeys } from "../activitypub/keys.ts";
import { MODERATOR_ACTOR, RELAY_ACTOR, type SystemActor } from "../activitypub/system-actors.ts";
import { present, writeEmoji, writeImage } from "../activitypub/write.ts";
import { type App, siteName } from "../platform/app.ts";
import type { JsonObject } from "../platform/json.ts";
import { isoTime } from "../platform/time.ts";
import type { Actor } from "./actor.ts";

function writeProfile(actor: Actor): JsonObject {
  return {
    summary: actor.summary,
    icon: writeImage(actor.avatar),
    image: writeImage(actor.header),
    attachment: actor.fields.map((field) => ({ type: "PropertyValue", ...field })),
    tag: actor.emojis.map(writeEmoji),
  };
}

/** FEP-1b12: the collection of those who may remove a group's posts. */
export function moderatorsOf({ type, uri }: Actor): string | null {
  return type === "Group" ? `${uri}/moderators` : null;
}

export function writeActor(app: App, actor: Actor, keys: SigningKeys): JsonObject {
  return present({
    "@context": ACTOR_CONTEXT,
    id: actor.uri,
    type: actor.type,
    preferredUsername: actor.username,
    name: (!actor.suspended && actor.name) || actor.username,
    ...(actor.suspended ? {} : writeProfile(actor)),
    url: actor.url,
    inbox: actor.inbox,
    outbox: actor.outbox,
    followers: actor.followers,
    following: actor.following,
    featured: actor.featured,
    attributedTo: moderatorsOf(actor),
    endpoints: { sharedInbox: actor.sharedInbox },
    published: isoTime(actor.createdAt),
    updated: isoTime(actor.updatedAt),
    manuallyApprovesFollowers: actor.locked,
    discoverable: actor.discoverable,
    suspended: actor.suspended,
    memorial: actor.memorial,
    alsoKnownAs: actor.aliases.length > 0 ? actor.aliases : null,
    movedTo: actor.movedTo,
    ...writePublicKeys(app, keys),
  });
}

export function writeSystemActor(app: App, actor: SystemActor, keys: SigningKeys): JsonObject {
  const id = app.origin + actor.path;
  const isRelay = actor === RELAY_ACTOR;
  return {
    "@context": ACTOR_CONTEXT,
    id,
    type: actor === MODERATOR_ACTOR ? "Service" : "Application",
    preferredUsername: actor.username,
    name: isRelay ? `${siteName(app)} relay` : siteName(app),
    url: isRelay ? id : `${app.origin}/`,
    inbox: app.origin + actor.inboxPath,
    outbox: `${id}/outbox`,
    followers: `${id}/followers`,
    following: `${id}/following`,
    endpoints: { sharedInbox: `${app.origin}/inbox` },
    manuallyApprovesFollowers: !isRelay || app.config.relay === "approve",
    ...writePublicKeys(app, keys),
  };
}
