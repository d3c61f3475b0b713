import * as z from "zod/mini";
import { type Actor, handleOf } from "../../accounts/actor.ts";
import { createAccount } from "../../accounts/create.ts";
import { deleteAccount } from "../../accounts/delete.ts";
import { type LocalAccount, listAccounts } from "../../accounts/list.ts";
import { settingsOf } from "../../accounts/settings.ts";
import { issueAdminMadeToken, revokeAccountToken } from "../../accounts/tokens.ts";
import { updateAccount } from "../../accounts/update.ts";
import { ACTOR_TYPES } from "../../activitypub/types.ts";
import { resolveAliases } from "../../moving/aliases.ts";
import type { App } from "../../platform/app.ts";
import { createRoutes, readJson } from "../../platform/http.ts";
import { insist, parseInput } from "../../platform/input.ts";
import { isoTime } from "../../platform/time.ts";
import { perform } from "../../platform/work/change.ts";
import { existingAccount } from "../existing-account.ts";
import { listing } from "./listing.ts";

const FIELDS = {
  type: z.optional(z.enum(ACTOR_TYPES)),
  display_name: z.optional(z.string()),
  note: z.optional(z.string()),
  locked: z.optional(z.boolean()),
  password: z.optional(z.string()),
};
const NEW_ACCOUNT = z.object({ ...FIELDS, username: z.string() });
const ACCOUNT_EDIT = z.object({
  ...FIELDS,
  username: z.optional(z.string()),
  aliases: z.optional(z.array(z.string())),
  suspended: z.optional(z.boolean()),
  memorial: z.optional(z.boolean()),
});
const TOKEN = z.object({ token: z.string() });

function render(app: App, { actor, note }: LocalAccount): object {
  const { id, username, uri, url, type, locked, suspended, memorial } = actor;
  return {
    id,
    username,
    handle: `@${handleOf(app, actor)}`,
    uri,
    url,
    type,
    display_name: actor.name,
    note,
    locked,
    suspended,
    memorial,
    aliases: actor.aliases,
    moved_to: actor.movedTo,
    followers_count: actor.followersCount,
    posts_count: actor.postsCount,
    created_at: isoTime(actor.createdAt),
  };
}

async function renderStored(app: App, actor: Actor): Promise<object> {
  return render(app, { actor, note: (await settingsOf(app, actor.id)).note });
}

export const accountRoutes = createRoutes()
  .post("/accounts", async (c) => {
    const { app } = c.env;
    const { display_name: name, ...fields } = parseInput(NEW_ACCOUNT, await readJson(c.req.raw));
    const { actor, token } = await createAccount(app, { ...fields, name });
    return c.json({ ...(await renderStored(app, actor)), token }, 201);
  })
  .get("/accounts", (c) => {
    const { app } = c.env;
    return listing(
      c,
      (page) => listAccounts(app, page),
      (account) => render(app, account),
      ({ actor }) => actor.id,
    );
  })
  .get("/accounts/:username", async (c) => {
    const { app } = c.env;
    return c.json(await renderStored(app, await existingAccount(app, c.req.param("username"))));
  })
  .patch("/accounts/:username", async (c) => {
    const { app } = c.env;
    const actor = await existingAccount(app, c.req.param("username"));
    const {
      display_name: name,
      username,
      ...fields
    } = parseInput(ACCOUNT_EDIT, await readJson(c.req.raw));
    insist(
      (username ?? actor.username) === actor.username,
      "username is part of the account's id, and cannot change",
    );
    const aliases = fields.aliases && (await resolveAliases(app, actor, fields.aliases));
    const updated = await updateAccount(app, actor, { ...fields, name, aliases });
    return c.json(await renderStored(app, updated));
  })
  .delete("/accounts/:username", async (c) => {
    const { app } = c.env;
    await deleteAccount(app, await existingAccount(app, c.req.param("username")));
    return c.json({});
  })
  .post("/accounts/:username/tokens", async (c) => {
    const { app } = c.env;
    const { id } = await existingAccount(app, c.req.param("username"));
    return c.json({ token: await perform(app, (change) => issueAdminMadeToken(change, id)) }, 201);
  })
  .post("/accounts/:username/tokens/revoke", async (c) => {
    const { app } = c.env;
    const { id } = await existingAccount(app, c.req.param("username"));
    const { token } = parseInput(TOKEN, await readJson(c.req.raw));
    await perform(app, (change) => revokeAccountToken(change, id, token));
    return c.json({});
  });
