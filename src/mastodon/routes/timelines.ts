import * as z from "zod/mini";
import { createRoutes } from "../../platform/http.ts";
import { homeTimeline, tagTimeline } from "../../timelines/names.ts";
import { type PostFilter, readPublicTimeline, readTimeline } from "../../timelines/read.ts";
import { accountOf, viewerOf } from "../auth.ts";
import { pageOf } from "../paging.ts";
import { flag, readParams } from "../params.ts";
import { statusPage } from "../render.ts";

const FILTER = z.pipe(
  z.object({ local: flag, remote: flag, only_media: flag }),
  z.transform(
    ({ local, remote, only_media }): PostFilter => ({
      local: local || (remote ? false : undefined),
      onlyMedia: only_media,
    }),
  ),
);

export const timelineRoutes = createRoutes()
  .get("/v1/timelines/home", async (c) => {
    const me = await accountOf(c, "read:statuses");
    const page = pageOf(c);
    return statusPage(c, me, page, await readTimeline(c.env.app, me, homeTimeline(me.id), page));
  })
  .get("/v1/timelines/public", async (c) => {
    const viewer = await viewerOf(c, "read:statuses");
    const page = pageOf(c);
    return statusPage(
      c,
      viewer,
      page,
      await readPublicTimeline(c.env.app, viewer, page, await readParams(c, FILTER)),
    );
  })
  .get("/v1/timelines/tag/:name", async (c) => {
    const viewer = await viewerOf(c, "read:statuses");
    const page = pageOf(c);
    const timeline = tagTimeline(c.req.param("name"));
    return statusPage(
      c,
      viewer,
      page,
      await readTimeline(c.env.app, viewer, timeline, page, await readParams(c, FILTER)),
    );
  });
