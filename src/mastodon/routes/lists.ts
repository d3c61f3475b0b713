import type { Context, Handler } from "hono";
import * as z from "zod/mini";
import type { Actor } from "../../accounts/actor.ts";
import {
  createList,
  deleteList,
  editList,
  findList,
  type List,
  type ListEdit,
  listsOf,
  listsWith,
  REPLIES_POLICIES,
} from "../../lists/lists.ts";
import { addMembers, listMembers, removeMembers } from "../../lists/members.ts";
import type { Scope } from "../../oauth/scopes.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { type Change, perform } from "../../platform/work/change.ts";
import { listTimeline } from "../../timelines/names.ts";
import { readTimeline } from "../../timelines/read.ts";
import { accountOf } from "../auth.ts";
import { pageOf } from "../paging.ts";
import { flag, list, optional, readParams, text } from "../params.ts";
import { accountPage, byOwnId, statusPage } from "../render.ts";

const EDIT = z.object({
  title: optional(text),
  replies_policy: optional(z.enum(REPLIES_POLICIES), ""),
  exclusive: flag,
});
const MEMBERS = z.object({ account_ids: list(text) });

/** What `limit=0`, meaning all, gets before it has to page. */
const ALL_MEMBERS = 500;

function listEntity({ id, title, repliesPolicy, exclusive }: List): object {
  return { id, title, replies_policy: repliesPolicy, exclusive };
}

async function readEdit(c: Context<DoorEnv>): Promise<ListEdit> {
  const { replies_policy: repliesPolicy, ...rest } = await readParams(c, EDIT);
  return { ...rest, repliesPolicy };
}

async function ownList(c: Context<DoorEnv>, scope: Scope): Promise<{ me: Actor; own: List }> {
  const me = await accountOf(c, scope);
  return { me, own: found(await findList(c.env.app, me, String(c.req.param("id"))), "List") };
}

function changingMembers(
  action: (change: Change, own: List, ids: string[]) => unknown,
): Handler<DoorEnv> {
  return async (c) => {
    const { own } = await ownList(c, "write:lists");
    const { account_ids: ids } = await readParams(c, MEMBERS);
    await perform(c.env.app, (change) => action(change, own, ids));
    return c.json({});
  };
}

export const listRoutes = createRoutes()
  .get("/v1/lists", async (c) =>
    c.json((await listsOf(c.env.app, await accountOf(c, "read:lists"))).map(listEntity)),
  )
  .post("/v1/lists", async (c) => {
    const me = await accountOf(c, "write:lists");
    const edit = await readEdit(c);
    return c.json(listEntity(await perform(c.env.app, (change) => createList(change, me, edit))));
  })
  .get("/v1/lists/:id", async (c) => c.json(listEntity((await ownList(c, "read:lists")).own)))
  .on(["PUT", "PATCH"], "/v1/lists/:id", async (c) => {
    const { own } = await ownList(c, "write:lists");
    const edit = await readEdit(c);
    return c.json(listEntity(await perform(c.env.app, (change) => editList(change, own, edit))));
  })
  .delete("/v1/lists/:id", async (c) => {
    const { own } = await ownList(c, "write:lists");
    await perform(c.env.app, (change) => deleteList(change, own));
    return c.json({});
  })
  .get("/v1/lists/:id/accounts", async (c) => {
    const { own } = await ownList(c, "read:lists");
    const page = pageOf(c, 40);
    if (c.req.query("limit") === "0") page.limit = ALL_MEMBERS;
    return accountPage(c, page, byOwnId(await listMembers(c.env.app, own, page)));
  })
  .post("/v1/lists/:id/accounts", changingMembers(addMembers))
  .delete("/v1/lists/:id/accounts", changingMembers(removeMembers))
  .get("/v1/accounts/:id/lists", async (c) => {
    const me = await accountOf(c, "read:lists");
    return c.json((await listsWith(c.env.app, me, c.req.param("id"))).map(listEntity));
  })
  .get("/v1/timelines/list/:id", async (c) => {
    const { me, own } = await ownList(c, "read:lists");
    const page = pageOf(c);
    const posts = await readTimeline(c.env.app, me, listTimeline(own.id), page);
    return statusPage(c, me, page, byOwnId(posts));
  });
