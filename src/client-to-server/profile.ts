// An Update of the account's own actor.

import * as z from "zod/mini";
import type { Actor } from "../accounts/actor.ts";
import { type AccountEdit, editAccount } from "../accounts/update.ts";
import { nodesOf, stringOf, typesOf, uriOf } from "../activitypub/read/values.ts";
import type { ProfileField } from "../activitypub/types.ts";
import { type OutgoingActivity, writeActivity } from "../activitypub/write.ts";
import { findUpload } from "../media/media.ts";
import { readFile } from "../media/store.ts";
import type { App } from "../platform/app.ts";
import { found } from "../platform/errors.ts";
import { insist, parseInput } from "../platform/input.ts";
import type { JsonObject } from "../platform/json.ts";
import type { Change } from "../platform/work/change.ts";
import { htmlToText } from "../text/sanitize.ts";
import { keepActivity } from "./activities.ts";

const PLAIN_MEMBERS = z.object({
  name: z.nullish(z.string()),
  summary: z.nullish(z.string()),
  manuallyApprovesFollowers: z.optional(z.boolean()),
  discoverable: z.optional(z.boolean()),
});

async function pictureOf(
  app: App,
  account: Actor,
  given: unknown,
  current: string | null,
): Promise<Uint8Array | null | undefined> {
  if (given === undefined || given === null) return given;
  const url = uriOf(nodesOf(given)[0]?.url ?? given);
  if (url !== null && url === current) return undefined;
  const media = url === null ? null : await findUpload(app, account.id, url);
  insist(media, "icon and image take the url of a file uploaded to /api/v2/media");
  return new Response(found(await readFile(app, media), "File")).bytes();
}

function fieldsOf(attachment: unknown): ProfileField[] {
  return nodesOf(attachment)
    .filter((node) => typesOf(node).includes("PropertyValue"))
    .map(({ name, value }) => ({ name: stringOf(name) ?? "", value: stringOf(value) ?? "" }));
}

/** What comes back as it was served stays as it was typed, since HTML drops a mention's host. */
async function editOf(app: App, account: Actor, object: JsonObject): Promise<AccountEdit> {
  const { name, summary, manuallyApprovesFollowers, discoverable } = parseInput(
    PLAIN_MEMBERS,
    object,
  );
  const fields = object.attachment === undefined ? account.fields : fieldsOf(object.attachment);
  return {
    name: name === null ? "" : name,
    note:
      summary === undefined || summary === account.summary ? undefined : htmlToText(summary ?? ""),
    fields:
      JSON.stringify(fields) === JSON.stringify(account.fields)
        ? undefined
        : fields.map((field) => ({ ...field, value: htmlToText(field.value) })),
    locked: manuallyApprovesFollowers,
    discoverable,
    avatar: await pictureOf(app, account, object.icon, account.avatar),
    header: await pictureOf(app, account, object.image, account.header),
  };
}

/** The followers get an Update of their own, with the whole actor, as after any edit of a profile. */
export async function updateProfile(
  change: Change,
  account: Actor,
  object: JsonObject,
): Promise<OutgoingActivity> {
  await editAccount(change, account, await editOf(change.app, account, object));
  const activity = writeActivity("Update", account.uri, account.uri);
  keepActivity(change, account, { activity, copiedTo: [] });
  return activity;
}
