import { ACTOR_CONTEXT } from "../activitypub/context.ts";
import { keysOf } from "../activitypub/keys.ts";
import { PUBLIC } from "../activitypub/types.ts";
import { writeActivity } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import { replacePicture } from "../media/use.ts";
import type { App } from "../platform/app.ts";
import { assignments, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { Change } from "../platform/work/change.ts";
import { withoutControlsIn } from "../text/plain.ts";
import { type Actor, pathOf } from "./actor.ts";
import { writeActor } from "./document.ts";
import { hashPassword } from "./passwords.ts";
import { renderProfile } from "./profile-text.ts";
import { type AccountSettings, settingsOf } from "./settings.ts";

type Optional<T> = { [K in keyof T]?: T[K] | undefined };

type PublicProperty =
  "type" | "name" | "locked" | "discoverable" | "suspended" | "memorial" | "aliases" | "movedTo";

/** What is left out stays as it is. */
export type AccountEdit = Optional<
  Pick<Actor, PublicProperty> &
    Omit<AccountSettings, "passwordHash"> & {
      password: string;
      /** Null removes it. */
      avatar: Uint8Array | null;
      header: Uint8Array | null;
    }
>;

async function announce(change: Change, actor: Actor): Promise<void> {
  const { "@context": _, ...document } = writeActor(
    change.app,
    actor,
    await keysOf(change.app, pathOf(actor)),
  );
  const topic = `${actor.uri} update`;
  const update = writeActivity("Update", actor.uri, document, {
    to: [PUBLIC],
    cc: [actor.followers],
  });
  withdraw(change, topic);
  await send(change, { "@context": ACTOR_CONTEXT, ...update }, { followersOf: actor.id, topic });
}

/** Adds the edit to `change`, with an Update to the followers if they can see a difference. */
export async function editAccount(change: Change, actor: Actor, edit: AccountEdit): Promise<Actor> {
  const { app } = change;
  const [name, note, fields] = withoutControlsIn([edit.name, edit.note, edit.fields] as const);
  const { password, defaultVisibility, defaultSensitive, defaultLanguage } = edit;
  const { type, locked, discoverable, suspended, memorial, aliases, movedTo } = edit;
  const typed = await settingsOf(app, actor.id);
  const passwordHash = password === undefined ? undefined : await hashPassword(password);
  const text =
    (name ?? note ?? fields) === undefined
      ? {}
      : await renderProfile(app, {
          name: name ?? actor.name,
          note: note ?? typed.note,
          fields: fields ?? typed.fields,
        });
  const picture = async (slot: "avatar" | "header"): Promise<string | null | undefined> =>
    edit[slot] === undefined
      ? undefined
      : replacePicture(change, `${slot}:${actor.id}`, edit[slot]);
  const pictures = { avatar: await picture("avatar"), header: await picture("header") };

  const settings = {
    note,
    fields,
    passwordHash,
    defaultVisibility,
    defaultSensitive,
    defaultLanguage,
  };
  if (Object.values(settings).some((value) => value !== undefined)) {
    change.add(sql`UPDATE accounts SET ${assignments(settings)} WHERE id = ${actor.id}`);
  }

  const wanted = {
    type,
    locked,
    discoverable,
    suspended,
    memorial,
    aliases,
    movedTo,
    ...text,
    ...pictures,
  };
  const differences = Object.entries(wanted).filter(
    ([key, value]) =>
      value !== undefined && JSON.stringify(value) !== JSON.stringify(Reflect.get(actor, key)),
  );
  if (differences.length === 0) return actor;
  const changes = Object.fromEntries(differences);
  const updatedAt = Date.now();
  // It rises even for two edits in one millisecond, since `findProfileStamp` relies on it.
  change.add(sql`
    UPDATE actors SET ${assignments(changes)},
      updated_at = max(${updatedAt}, coalesce(updated_at, 0) + 1) WHERE id = ${actor.id}`);
  const edited = { ...actor, ...changes, updatedAt, hidden: suspended ?? actor.hidden };
  await announce(change, edited);
  return edited;
}

export async function updateAccount(app: App, actor: Actor, edit: AccountEdit): Promise<Actor> {
  const change = new Change(app);
  change.require(sql`(SELECT deleted_at FROM actors WHERE id = ${actor.id}) IS NULL`);
  const edited = await editAccount(change, actor, edit);
  if (!(await change.commit())) throw new Refusal(404, "Account not found");
  return edited;
}
