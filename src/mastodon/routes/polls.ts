import * as z from "zod/mini";
import type { App } from "../../platform/app.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes } from "../../platform/http.ts";
import { refreshPoll } from "../../polls/refresh.ts";
import { castVote } from "../../polls/vote.ts";
import { viewPost } from "../../posts/view.ts";
import { findVisiblePost, type Viewer } from "../../posts/visibility.ts";
import { accountOf, viewerOf } from "../auth.ts";
import { pollEntity } from "../entities/status.ts";
import { list, number, readParams } from "../params.ts";
import { visiblePost } from "../render.ts";

const VOTE = z.object({ choices: list(number) });

async function pollOf(app: App, viewer: Viewer, id: string): Promise<object> {
  const view = await viewPost(app, viewer, await findVisiblePost(app, viewer, id));
  return found(view && pollEntity(view), "Poll");
}

export const pollRoutes = createRoutes()
  .get("/v1/polls/:id", async (c) => {
    const { app } = c.env;
    const viewer = await viewerOf(c, "read:statuses");
    const post = found(await findVisiblePost(app, viewer, c.req.param("id")), "Poll");
    if (viewer) await refreshPoll(app, post);
    return c.json(await pollOf(app, viewer, post.id));
  })
  .post("/v1/polls/:id/votes", async (c) => {
    const { app } = c.env;
    const voter = await accountOf(c, "write:statuses");
    const post = await visiblePost(app, voter, c.req.param("id"));
    await castVote(app, voter, post, (await readParams(c, VOTE)).choices);
    return c.json(await pollOf(app, voter, post.id));
  });
