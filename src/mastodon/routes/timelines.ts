import type { Handler } from "hono";
import * as z from "zod/mini";
import type { Scope } from "../../oauth/scopes.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { listBookmarked, listLiked } from "../../posts/marks.ts";
import { homeTimeline } from "../../timelines/names.ts";
import {
  type PostFilter,
  readPublicTimeline,
  readTagTimeline,
  readTimeline,
} from "../../timelines/read.ts";
import { accountOf, viewerOf } from "../auth.ts";
import { pageOf } from "../paging.ts";
import { flag, list, optional, readParams, text } from "../params.ts";
import { byOwnId, statusPage } from "../render.ts";

const FURTHER_TAGS = 4;

const TAGS = optional(z.pipe(list(text), z.array(z.string()).check(z.maxLength(FURTHER_TAGS))), "");
const FILTER = z.object({ local: flag, remote: flag, only_media: flag });
const TAG_FILTER = z.extend(FILTER, { any: TAGS, all: TAGS, none: TAGS });

function toFilter({ local, remote, only_media }: z.infer<typeof FILTER>): PostFilter {
  return { local: local || (remote ? false : undefined), onlyMedia: only_media };
}

function marked(scope: Scope, read: typeof listLiked): Handler<DoorEnv> {
  return async (c) => {
    const me = await accountOf(c, scope);
    const page = pageOf(c);
    return statusPage(c, me, page, await read(c.env.app, me, page));
  };
}

export const timelineRoutes = createRoutes()
  .get("/v1/timelines/home", async (c) => {
    const me = await accountOf(c, "read:statuses");
    const page = pageOf(c);
    const posts = await readTimeline(c.env.app, me, homeTimeline(me.id), page);
    return statusPage(c, me, page, byOwnId(posts));
  })
  .get("/v1/timelines/public", async (c) => {
    const viewer = await viewerOf(c, "read:statuses");
    const page = pageOf(c);
    const filter = toFilter(await readParams(c, FILTER));
    const posts = await readPublicTimeline(c.env.app, viewer, page, filter);
    return statusPage(c, viewer, page, byOwnId(posts));
  })
  .get("/v1/timelines/tag/:name", async (c) => {
    const viewer = await viewerOf(c, "read:statuses");
    const page = pageOf(c);
    const { any = [], all, none, ...rest } = await readParams(c, TAG_FILTER);
    const filter = { ...toFilter(rest), withTags: all, withoutTags: none };
    const tags = [c.req.param("name"), ...any];
    const posts = await readTagTimeline(c.env.app, viewer, tags, page, filter);
    return statusPage(c, viewer, page, byOwnId(posts));
  })
  .get("/v1/favourites", marked("read:favourites", listLiked))
  .get("/v1/bookmarks", marked("read:bookmarks", listBookmarked));
