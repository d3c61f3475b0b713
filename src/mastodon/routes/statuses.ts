import type { Context } from "hono";
import * as z from "zod/mini";
import { type Actor, findActor } from "../../accounts/actor.ts";
import { settingsOf } from "../../accounts/settings.ts";
import { holdForRedraft } from "../../media/redraft.ts";
import { findClient } from "../../oauth/clients.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { log } from "../../platform/log/logger.ts";
import { perform } from "../../platform/work/change.ts";
import { refreshPoll } from "../../polls/refresh.ts";
import { deletePost } from "../../posts/local/delete.ts";
import { editPost } from "../../posts/local/edit.ts";
import { defaultVisibility, publish, uploadsOf } from "../../posts/local/publish.ts";
import { sourceTextOf } from "../../posts/local/source.ts";
import type { Post } from "../../posts/post.ts";
import { extendThread } from "../../posts/remote/fetch.ts";
import { revisionsOf } from "../../posts/store.ts";
import { threadOf } from "../../posts/thread.ts";
import type { Viewer } from "../../posts/visibility.ts";
import { accountOf, sessionOf, viewerOf } from "../auth.ts";
import { STATUS, toDraft } from "../draft.ts";
import { revisionEntity, statusEntity } from "../entities/status.ts";
import { flag, readParams } from "../params.ts";
import { shown, statusEntities, statusOf, visibleOriginal, visiblePost } from "../render.ts";

const DELETION = z.object({ delete_media: flag });

/** After any failure Phanpy posts again without its key, so a stored post is never answered with one. */
function publishedStatus(app: App, author: Actor, post: Post): Promise<object> {
  return statusOf(app, author, post).catch((error: unknown) => {
    log.warning("A new post could not be read back", { error });
    const bare = { post, author, original: null, parent: null, mentions: [], own: null };
    return statusEntity(app, bare, new Set());
  });
}

async function viewed(c: Context<DoorEnv>): Promise<{ viewer: Viewer; post: Post }> {
  const viewer = await viewerOf(c, "read:statuses");
  return { viewer, post: await visiblePost(c.env.app, viewer, String(c.req.param("id"))) };
}

/** As in Mastodon, another's post is a `404`. */
async function ownPost(app: App, author: Actor, id: string): Promise<Post> {
  const post = await visiblePost(app, author, id);
  if (post.authorId !== author.id) throw new Refusal(404, "Status not found among your own");
  return post;
}

export const statusRoutes = createRoutes()
  .post("/v1/statuses", async (c) => {
    const { app } = c.env;
    const { account: author, clientId } = await sessionOf(c, "write:statuses");
    const params = await readParams(c, STATUS);
    const { in_reply_to_id: parentId } = params;
    const [settings, client, inReplyTo] = await Promise.all([
      settingsOf(app, author.id),
      findClient(app, clientId),
      parentId === undefined ? null : visibleOriginal(app, author, parentId),
    ]);
    const post = await publish(app, author, {
      ...toDraft(params),
      visibility: params.visibility ?? defaultVisibility(settings.defaultVisibility, inReplyTo),
      language: params.language ?? settings.defaultLanguage,
      sensitive: params.sensitive ?? settings.defaultSensitive,
      inReplyTo,
      application: client && { name: client.name, website: client.website },
      idempotencyKey: c.req.header("Idempotency-Key"),
    });
    return c.json(await publishedStatus(app, author, post));
  })
  .get("/v1/statuses/:id", async (c) => {
    const { app } = c.env;
    const { viewer, post } = await viewed(c);
    const entity = await statusOf(app, viewer, post);
    if (viewer) app.defer(refreshPoll(app, post));
    return c.json(entity);
  })
  .on(["PUT", "PATCH"], "/v1/statuses/:id", async (c) => {
    const { app } = c.env;
    const author = await accountOf(c, "write:statuses");
    const post = await ownPost(app, author, c.req.param("id"));
    const draft = toDraft(await readParams(c, STATUS));
    // Apps know nothing of titles and formats, and must not lose them by editing.
    const {
      title = post.title ?? undefined,
      format = post.source?.format,
      language = post.language,
    } = draft;
    const edited = await editPost(app, author, post, { ...draft, title, format, language });
    return c.json(await statusOf(app, author, edited));
  })
  .delete("/v1/statuses/:id", async (c) => {
    const { app } = c.env;
    const author = await accountOf(c, "write:statuses");
    const post = await ownPost(app, author, c.req.param("id"));
    const { delete_media: deletesMedia } = await readParams(c, DELETION);
    const [entity, text] = await Promise.all([
      statusOf(app, author, post),
      sourceTextOf(app, post),
    ]);
    await perform(app, async (change) => {
      await deletePost(change, author, post);
      if (!deletesMedia) holdForRedraft(change, uploadsOf(post));
    });
    return c.json({ ...entity, text });
  })
  .get("/v1/statuses/:id/source", async (c) => {
    const { app } = c.env;
    const post = await ownPost(app, await accountOf(c, "read:statuses"), c.req.param("id"));
    const text = await sourceTextOf(app, post);
    return c.json({ id: post.id, text, spoiler_text: post.contentWarning });
  })
  .get("/v1/statuses/:id/history", async (c) => {
    const { app } = c.env;
    const { post } = await viewed(c);
    const [author, revisions] = await Promise.all([
      findActor(app, post.authorId),
      revisionsOf(app, post),
    ]);
    return c.json(revisions.map((revision) => revisionEntity(app, post, shown(author), revision)));
  })
  .get("/v1/statuses/:id/context", async (c) => {
    const { app } = c.env;
    const { viewer, post } = await viewed(c);
    let thread = await threadOf(app, viewer, post);
    if (viewer && (await extendThread(app, post, thread.ancestors)))
      thread = await threadOf(app, viewer, post);
    const [ancestors, descendants] = await Promise.all([
      statusEntities(app, viewer, thread.ancestors),
      statusEntities(app, viewer, thread.descendants),
    ]);
    return c.json({ ancestors, descendants });
  });
