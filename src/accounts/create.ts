import { generateKeys, insertKeys } from "../activitypub/keys.ts";
import { SYSTEM_ACTORS } from "../activitypub/system-actors.ts";
import type { ActorType } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { columnsAndValues, sql } from "../platform/db/sql.ts";
import { found, Refusal } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { pinOrigin } from "../platform/origin.ts";
import { Change } from "../platform/work/change.ts";
import { withoutControlsIn } from "../text/plain.ts";
import { type Actor, findActor, findLocalActor, pathOf } from "./actor.ts";
import { hashPassword } from "./passwords.ts";
import { renderProfile } from "./profile-text.ts";
import { issueAdminMadeToken } from "./tokens.ts";

/** What other programs accept in a handle. No dots: `/@name.atom` is the feed. */
const USERNAME = /^[a-z0-9_]+(-[a-z0-9_]+)*$/i;
const USERNAME_LENGTH = 30;

export interface NewAccount {
  username: string;
  type?: ActorType | undefined;
  name?: string | undefined;
  note?: string | undefined;
  locked?: boolean | undefined;
  password?: string | undefined;
}

function taken(username: string): Refusal {
  return new Refusal(409, `The username ${username} is taken`);
}

/** Gives the account and a first token for the client API. */
export async function createAccount(
  app: App,
  { username, type = "Person", name = "", note = "", locked = false, password }: NewAccount,
): Promise<{ actor: Actor; token: string }> {
  if (SYSTEM_ACTORS.some((actor) => actor.username === username.toLowerCase())) {
    throw new Refusal(409, `The username ${username} is reserved for the server itself`);
  }
  insist(
    username.length <= USERNAME_LENGTH && USERNAME.test(username),
    `username must be 1 to ${USERNAME_LENGTH} letters, digits or underscores, with hyphens only between them`,
  );
  const change = new Change(app);
  pinOrigin(change);
  if (await findLocalActor(app, username)) throw taken(username);

  const typed = withoutControlsIn({ name, note });
  const id = newId();
  const uri = app.origin + pathOf({ username });
  const row = {
    ...(await renderProfile(app, { ...typed, fields: [] })),
    id,
    uri,
    type,
    username,
    locked,
    url: `${app.origin}/@${username}`,
    inbox: `${uri}/inbox`,
    sharedInbox: `${app.origin}/inbox`,
    outbox: `${uri}/outbox`,
    followers: `${uri}/followers`,
    following: `${uri}/following`,
    featured: `${uri}/featured`,
    createdAt: Date.now(),
  };
  const passwordHash = password === undefined ? null : await hashPassword(password);
  change.require(
    sql`NOT EXISTS (SELECT 1 FROM actors WHERE username = ${username} AND host IS NULL)`,
  );
  change.add(
    sql`INSERT INTO actors ${columnsAndValues(row)}`,
    sql`INSERT INTO accounts ${columnsAndValues({ id, note: typed.note, passwordHash })}`,
    insertKeys(await generateKeys(pathOf(row))),
  );
  const token = issueAdminMadeToken(change, id);
  if (!(await change.commit())) throw taken(username);
  return { actor: found(await findActor(app, id), "Account"), token };
}
