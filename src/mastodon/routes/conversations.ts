import type { Context, Handler } from "hono";
import type { Actor } from "../../accounts/actor.ts";
import {
  type Conversation,
  findConversation,
  listConversations,
  markConversation,
  removeConversation,
} from "../../conversations/conversations.ts";
import type { App } from "../../platform/app.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { perform } from "../../platform/work/change.ts";
import { accountOf } from "../auth.ts";
import { accountEntity } from "../entities/account.ts";
import { paged, pageOf } from "../paging.ts";
import { statusesById } from "../render.ts";

async function conversationEntities(app: App, me: Actor, all: Conversation[]): Promise<object[]> {
  const posts = all.map(({ last }) => last);
  const statuses = await statusesById(app, me, posts);
  return all.map(({ id, unread, last, participants }) => ({
    id,
    unread,
    accounts: participants.map((actor) => accountEntity(app, actor)),
    last_status: statuses.get(last.id) ?? null,
  }));
}

async function ownConversation(c: Context<DoorEnv>): Promise<[Actor, Conversation]> {
  const me = await accountOf(c, "write:conversations");
  const conversation = await findConversation(c.env.app, me, String(c.req.param("id")));
  return [me, found(conversation, "Conversation")];
}

function marking(unread: boolean): Handler<DoorEnv> {
  return async (c) => {
    const { app } = c.env;
    const [me, conversation] = await ownConversation(c);
    await perform(app, (change) => markConversation(change, me, conversation, unread));
    return c.json((await conversationEntities(app, me, [{ ...conversation, unread }]))[0]);
  };
}

export const conversationRoutes = createRoutes()
  .get("/v1/conversations", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "read:statuses");
    const page = pageOf(c);
    const all = await listConversations(app, me, page);
    const cursors = all.map(({ last }) => ({ cursor: last.id }));
    return paged(c, page, cursors, await conversationEntities(app, me, all));
  })
  .post("/v1/conversations/:id/read", marking(false))
  .post("/v1/conversations/:id/unread", marking(true))
  .delete("/v1/conversations/:id", async (c) => {
    const [me, conversation] = await ownConversation(c);
    await perform(c.env.app, (change) => removeConversation(change, me, conversation));
    return c.json({});
  });
