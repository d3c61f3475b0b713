/** An actor that the server itself runs. It has keys, but no row in `actors`. */
export interface SystemActor {
  path: `/${string}`;
  /** Reserved. Mastodon refuses an actor whose name WebFinger does not answer. */
  username: string;
  inboxPath: string;
}

export const INSTANCE_ACTOR: SystemActor = {
  path: "/actor",
  username: "instance.actor",
  inboxPath: "/actor/inbox",
};

/** Mastodon takes an actor for its relay when the actor's `inbox` is the URL it was given. */
export const RELAY_ACTOR: SystemActor = { path: "/relay", username: "relay", inboxPath: "/inbox" };

/**
 * Stands for the owner of each group. Lemmy takes a removal only from a person or a service on the
 * group's host, which neither a `Group` nor an `Application` is. No account's name has a dot.
 */
export const MODERATOR_ACTOR: SystemActor = {
  path: "/users/group.moderator",
  username: "group.moderator",
  inboxPath: INSTANCE_ACTOR.inboxPath,
};

export const SYSTEM_ACTORS = [INSTANCE_ACTOR, RELAY_ACTOR, MODERATOR_ACTOR];
