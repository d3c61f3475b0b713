import { settingsOf } from "../../accounts/settings.ts";
import { createRoutes } from "../../platform/http.ts";
import { perform } from "../../platform/work/change.ts";
import { deletePost } from "../../posts/local/delete.ts";
import { editPost } from "../../posts/local/edit.ts";
import { publish } from "../../posts/local/publish.ts";
import { extendThread } from "../../posts/remote/fetch.ts";
import { threadOf } from "../../posts/thread.ts";
import { accountOf, viewerOf } from "../auth.ts";
import { STATUS, toDraft } from "../draft.ts";
import { readParams } from "../params.ts";
import { statusEntities, statusOf, visiblePost } from "../render.ts";

export const statusRoutes = createRoutes()
  .post("/v1/statuses", async (c) => {
    const { app } = c.env;
    const author = await accountOf(c, "write:statuses");
    const params = await readParams(c, STATUS);
    const [settings, answered] = await Promise.all([
      settingsOf(app, author.id),
      params.in_reply_to_id === undefined ? null : visiblePost(app, author, params.in_reply_to_id),
    ]);
    const post = await publish(app, author, {
      ...toDraft(params),
      visibility: params.visibility ?? settings.defaultVisibility,
      language: params.language ?? settings.defaultLanguage,
      inReplyTo: answered?.boostOfId
        ? await visiblePost(app, author, answered.boostOfId)
        : answered,
      idempotencyKey: c.req.header("Idempotency-Key"),
    });
    return c.json(await statusOf(app, author, post));
  })
  .get("/v1/statuses/:id", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:statuses");
    return c.json(await statusOf(app, viewer, await visiblePost(app, viewer, c.req.param("id"))));
  })
  .put("/v1/statuses/:id", async (c) => {
    const { app } = c.env;
    const author = await accountOf(c, "write:statuses");
    const post = await visiblePost(app, author, c.req.param("id"));
    const draft = toDraft(await readParams(c, STATUS));
    // Apps know nothing of titles and formats, and must not lose them by editing.
    const {
      title = post.title ?? undefined,
      format = post.source?.format,
      language = post.language,
    } = draft;
    return c.json(
      await statusOf(
        app,
        author,
        await editPost(app, author, post, { ...draft, title, format, language }),
      ),
    );
  })
  .delete("/v1/statuses/:id", async (c) => {
    const { app } = c.env;
    const author = await accountOf(c, "write:statuses");
    const post = await visiblePost(app, author, c.req.param("id"));
    const entity = await statusOf(app, author, post);
    await perform(app, (change) => deletePost(change, author, post));
    return c.json({ ...entity, text: post.source?.text ?? "" });
  })
  .get("/v1/statuses/:id/context", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:statuses");
    const post = await visiblePost(app, viewer, c.req.param("id"));
    let thread = await threadOf(app, viewer, post);
    if (viewer && (await extendThread(app, post, thread.ancestors)))
      thread = await threadOf(app, viewer, post);
    const [ancestors, descendants] = await Promise.all([
      statusEntities(app, viewer, thread.ancestors),
      statusEntities(app, viewer, thread.descendants),
    ]);
    return c.json({ ancestors, descendants });
  });
