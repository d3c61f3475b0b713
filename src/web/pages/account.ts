import { type Actor, findLocalActor, isLocal } from "../../accounts/actor.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";

/** The local account that a page is about, or the refusal that says why it has none. */
export async function shownAccount(app: App, username: string): Promise<Actor> {
  const account = await findLocalActor(app, username);
  if (!account) throw new Refusal(404, "There is no account of this name here");
  if (account.deletedAt !== null) throw new Refusal(410, "This account has been deleted");
  if (account.hidden) throw new Refusal(403, "This account is suspended");
  return account;
}

export function nameOf(actor: Actor): string {
  return actor.name || actor.username;
}

/** A path here for a local account, and its own server's page for a remote one. */
export function profileHref(actor: Actor): string {
  return isLocal(actor) ? `/@${actor.username}` : (actor.url ?? actor.uri);
}

export function isGroup(actor: Actor): boolean {
  return actor.type === "Group";
}

export function canBeFollowed(account: Actor): boolean {
  return !account.memorial && account.movedTo === null;
}
