import { type Actor, findLocalActor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { found } from "../platform/errors.ts";

/** Refuses with `404` if there is none, or no longer. */
export async function existingAccount(app: App, username: string): Promise<Actor> {
  const actor = await findLocalActor(app, username);
  return found(actor?.deletedAt === null ? actor : null, `Account ${username}`);
}
