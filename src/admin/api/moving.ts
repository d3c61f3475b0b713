import * as z from "zod/mini";
import type { Actor } from "../../accounts/actor.ts";
import { setAliases } from "../../moving/aliases.ts";
import { exportFollows, followImportProgress, importFollows } from "../../moving/follow-lists.ts";
import { cancelMove, moveOut } from "../../moving/move-out.ts";
import { createRoutes, readJson } from "../../platform/http.ts";
import { parseInput } from "../../platform/input.ts";
import { existingAccount } from "../existing-account.ts";
import { csvDownload, readListFile } from "../list-files.ts";

const ALIASES = z.object({ aliases: z.array(z.string()) });
const MOVE = z.object({ target: z.string() });

function render({ aliases, movedTo }: Actor): object {
  return { aliases, moved_to: movedTo };
}

export const movingRoutes = createRoutes()
  .get("/accounts/:username/aliases", async (c) =>
    c.json(render(await existingAccount(c.env.app, c.req.param("username")))),
  )
  .put("/accounts/:username/aliases", async (c) => {
    const { app } = c.env;
    const account = await existingAccount(app, c.req.param("username"));
    const { aliases } = parseInput(ALIASES, await readJson(c.req.raw));
    return c.json(render(await setAliases(app, account, aliases)));
  })
  .post("/accounts/:username/move", async (c) => {
    const { app } = c.env;
    const account = await existingAccount(app, c.req.param("username"));
    const { target } = parseInput(MOVE, await readJson(c.req.raw));
    return c.json(render(await moveOut(app, account, target)));
  })
  .delete("/accounts/:username/move", async (c) => {
    const { app } = c.env;
    const account = await existingAccount(app, c.req.param("username"));
    return c.json(render(await cancelMove(app, account)));
  })
  .post("/accounts/:username/following/import", async (c) => {
    const { app } = c.env;
    const account = await existingAccount(app, c.req.param("username"));
    return c.json(await importFollows(app, account, await readListFile(c.req.raw)), 202);
  })
  .get("/accounts/:username/following/import", async (c) => {
    const { app } = c.env;
    const account = await existingAccount(app, c.req.param("username"));
    return c.json(await followImportProgress(app, account));
  })
  .get("/accounts/:username/following/export", async (c) => {
    const { app } = c.env;
    const account = await existingAccount(app, c.req.param("username"));
    return csvDownload("following_accounts.csv", await exportFollows(app, account));
  });
