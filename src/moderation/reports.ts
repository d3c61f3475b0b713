import { type Actor, findActors, isLocal } from "../accounts/actor.ts";
import { INSTANCE_ACTOR } from "../activitypub/system-actors.ts";
import { writeActivity } from "../activitypub/write.ts";
import { send } from "../delivery/send.ts";
import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { columnsAndValues, rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { distinct } from "../platform/lists.ts";
import { type Change, perform } from "../platform/work/change.ts";
import { findPosts, type Post } from "../posts/post.ts";
import { withoutControls } from "../text/plain.ts";

/** As in Mastodon. */
const COMMENT_LENGTH = 1000;

/** A row of `reports`. */
export interface Report {
  id: string;
  flag: string | null;
  /** A local account, or whichever actor the other server sent its Flag as. */
  reporterId: string;
  targetId: string;
  postIds: string[];
  category: string;
  /** Plain text. */
  comment: string;
  forwarded: boolean;
  createdAt: number;
  resolvedAt: number | null;
}

export interface ReportView extends Report {
  reporter: Actor;
  target: Actor;
  /** Those that have not been deleted since, whatever their visibility. */
  posts: Post[];
}

export interface NewReport {
  target: Actor;
  posts: Post[];
  comment: string;
  category: string;
  /** Send it to a remote target's server too. */
  forward: boolean;
}

export type ReportState = "open" | "resolved";

const toReport = rowDecoder<Report>({ json: ["postIds"], flags: ["forwarded"] });

export function addReport(
  change: Change,
  fields: Omit<Report, "id" | "createdAt" | "resolvedAt">,
): Report {
  const report = { ...fields, id: newId(), createdAt: Date.now(), resolvedAt: null };
  change.add(sql`INSERT INTO reports ${columnsAndValues(report)} ON CONFLICT DO NOTHING`);
  return report;
}

/** A forwarded report is a Flag by the instance actor, so that the reporter stays anonymous. */
export async function fileReport(
  app: App,
  reporter: Actor,
  { target, posts, comment: typed, category, forward }: NewReport,
): Promise<Report> {
  const comment = withoutControls(typed);
  insist(
    [...comment].length <= COMMENT_LENGTH,
    `comment is longer than the limit of ${COMMENT_LENGTH} characters`,
  );
  insist(
    posts.every(({ authorId }) => authorId === target.id),
    "Every reported post must be by the reported account",
  );
  const forwarded = forward && !isLocal(target) && !target.hidden;
  return perform(app, async (change) => {
    if (forwarded) {
      const objects = distinct([target, ...posts].map(({ uri }) => uri));
      const actor = app.origin + INSTANCE_ACTOR.path;
      const flag = writeActivity("Flag", actor, objects, { content: comment });
      await send(change, flag, { inboxes: [target.inbox] });
    }
    return addReport(change, {
      flag: null,
      reporterId: reporter.id,
      targetId: target.id,
      postIds: distinct(posts.map(({ id }) => id)),
      category,
      comment,
      forwarded,
    });
  });
}

async function selectReports(app: App, rest: Sql): Promise<ReportView[]> {
  const reports = (await app.db.all(sql`SELECT * FROM reports WHERE ${rest}`)).map(toReport);
  const actorIds = reports.flatMap(({ reporterId, targetId }) => [reporterId, targetId]);
  const [actors, posts] = await Promise.all([
    findActors(app, actorIds),
    findPosts(app, distinct(reports.flatMap(({ postIds }) => postIds))),
  ]);
  const postsById = new Map(posts.map((post) => [post.id, post]));
  return reports.map((report) => ({
    ...report,
    reporter: found(actors.get(report.reporterId), "Account"),
    target: found(actors.get(report.targetId), "Account"),
    posts: report.postIds.flatMap((id) => postsById.get(id) ?? []),
  }));
}

/** Newest first. */
export function listReports(
  app: App,
  page: PageRequest,
  state?: ReportState,
): Promise<ReportView[]> {
  const states = { open: sql`resolved_at IS NULL`, resolved: sql`resolved_at IS NOT NULL` };
  return selectReports(app, sql`${state ? states[state] : sql`1`} ${pageClause("id", page)}`);
}

export async function findReport(app: App, id: string): Promise<ReportView | null> {
  return (await selectReports(app, sql`id = ${id}`))[0] ?? null;
}

export async function countOpenReports(app: App): Promise<number> {
  const count = sql`SELECT count(*) FROM reports WHERE resolved_at IS NULL`;
  return (await app.db.value<number>(count)) ?? 0;
}

/** Refuses with `404` if there is no such report. */
export async function setReportState(
  app: App,
  id: string,
  state: ReportState,
): Promise<ReportView> {
  const time = state === "open" ? null : sql`coalesce(resolved_at, ${Date.now()})`;
  await app.db.write(sql`UPDATE reports SET resolved_at = ${time} WHERE id = ${id}`);
  return found(await findReport(app, id), "Report");
}
