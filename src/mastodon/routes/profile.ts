import * as z from "zod/mini";
import type { Actor } from "../../accounts/actor.ts";
import { settingsOf } from "../../accounts/settings.ts";
import { updateAccount } from "../../accounts/update.ts";
import { VISIBILITIES } from "../../activitypub/types.ts";
import { countFollowRequests } from "../../follows/list.ts";
import type { App } from "../../platform/app.ts";
import { createRoutes, UPLOAD_LIMIT } from "../../platform/http.ts";
import { insist } from "../../platform/input.ts";
import { checkLanguage } from "../../posts/local/compose.ts";
import { accountOf } from "../auth.ts";
import { ownMembers } from "../entities/account.ts";
import { chosenFile, flag, list, optional, readParams, text } from "../params.ts";
import { fullAccountEntity } from "../render.ts";

const PROFILE = z.object({
  display_name: optional(text),
  note: optional(text),
  avatar: chosenFile,
  header: chosenFile,
  locked: flag,
  bot: flag,
  discoverable: flag,
  hide_collections: flag,
  fields_attributes: optional(list(z.object({ name: optional(text), value: optional(text) }))),
  source: optional(
    z.object({
      privacy: optional(z.enum(VISIBILITIES), ""),
      sensitive: flag,
      language: optional(text),
    }),
  ),
});

async function ownEntity(app: App, actor: Actor): Promise<object> {
  const [entity, settings, requests] = await Promise.all([
    fullAccountEntity(app, actor),
    settingsOf(app, actor.id),
    countFollowRequests(app, actor),
  ]);
  return { ...entity, ...ownMembers(actor, settings, requests) };
}

/** Apps send `bot` with every edit, which must not turn a group or an organisation into a person. */
function typeFor({ type }: Actor, bot: boolean | undefined): Actor["type"] {
  if (bot === true && type === "Person") return "Service";
  return bot === false && type === "Service" ? "Person" : type;
}

export const profileRoutes = createRoutes()
  .get("/v1/accounts/verify_credentials", async (c) =>
    c.json(await ownEntity(c.env.app, await accountOf(c, "profile"))),
  )
  .get("/v1/preferences", async (c) => {
    const settings = await settingsOf(c.env.app, (await accountOf(c, "read:accounts")).id);
    return c.json({
      "posting:default:visibility": settings.defaultVisibility,
      "posting:default:sensitive": settings.defaultSensitive,
      "posting:default:language": settings.defaultLanguage,
      "reading:expand:media": "default",
      "reading:expand:spoilers": false,
      "reading:autoplay:gifs": false,
    });
  })
  .delete("/v1/profile/:picture{(?:avatar|header)}", async (c) => {
    const { app } = c.env;
    const account = await accountOf(c, "write:accounts");
    const edited = await updateAccount(app, account, { [c.req.param("picture")]: null });
    return c.json(await ownEntity(app, edited));
  })
  .patch("/v1/accounts/update_credentials", async (c) => {
    const account = await accountOf(c, "write:accounts");
    const params = await readParams(c, PROFILE, 2 * UPLOAD_LIMIT);
    const { note, locked, discoverable, source } = params;
    insist(!params.hide_collections, "This server cannot hide an account's followers and follows");
    checkLanguage(source?.language);
    const edited = await updateAccount(c.env.app, account, {
      note,
      locked,
      discoverable,
      name: params.display_name,
      type: typeFor(account, params.bot),
      avatar: await params.avatar?.bytes(),
      header: await params.header?.bytes(),
      fields: params.fields_attributes
        ?.map(({ name = "", value = "" }) => ({ name: name.trim(), value: value.trim() }))
        .filter(({ name, value }) => name !== "" || value !== ""),
      defaultVisibility: source?.privacy,
      defaultSensitive: source?.sensitive,
      defaultLanguage: source?.language === "" ? null : source?.language,
    });
    return c.json(await ownEntity(c.env.app, edited));
  });
