import * as z from "zod/mini";
import { fileReport } from "../../moderation/reports.ts";
import { createRoutes } from "../../platform/http.ts";
import { insist } from "../../platform/input.ts";
import { isoTime } from "../../platform/time.ts";
import { accountOf } from "../auth.ts";
import { accountEntity } from "../entities/account.ts";
import { flag, list, optional, readParams, text } from "../params.ts";
import { shownActor, visiblePost } from "../render.ts";

const POSTS_PER_REPORT = 50;

const REPORT = z.object({
  account_id: text,
  status_ids: optional(list(text), ""),
  comment: optional(text),
  category: optional(z.enum(["spam", "legal", "violation", "other"]), ""),
  forward: flag,
});

export const reportRoutes = createRoutes().post("/v1/reports", async (c) => {
  const { app } = c.env;
  const me = await accountOf(c, "write:reports");
  const params = await readParams(c, REPORT);
  const { status_ids: ids = [], comment = "", category = "other", forward = false } = params;
  insist(ids.length <= POSTS_PER_REPORT, `A report names at most ${POSTS_PER_REPORT} posts`);
  const [target, posts] = await Promise.all([
    shownActor(app, params.account_id),
    Promise.all(ids.map((id) => visiblePost(app, me, id))),
  ]);
  const report = await fileReport(app, me, { target, posts, comment, category, forward });
  return c.json({
    id: report.id,
    action_taken: false,
    action_taken_at: null,
    category: report.category,
    comment: report.comment,
    forwarded: report.forwarded,
    created_at: isoTime(report.createdAt),
    status_ids: report.postIds,
    rule_ids: [],
    target_account: accountEntity(app, target),
  });
});
