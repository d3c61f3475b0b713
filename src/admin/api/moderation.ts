import * as z from "zod/mini";
import { type Actor, handleOf } from "../../accounts/actor.ts";
import { accountAt } from "../../accounts/address.ts";
import { exportBlocks, importBlocks } from "../../moderation/block-lists.ts";
import {
  blockDomain,
  type DomainBlock,
  listBlocks,
  unblockDomain,
} from "../../moderation/domain-blocks.ts";
import {
  findReport,
  listReports,
  type ReportView,
  setReportState,
} from "../../moderation/reports.ts";
import { liftSuspension, listSuspensions, suspendActor } from "../../moderation/suspensions.ts";
import type { App } from "../../platform/app.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, readJson } from "../../platform/http.ts";
import { parseInput } from "../../platform/input.ts";
import { isoTime } from "../../platform/time.ts";
import { csvDownload, readListFile } from "../list-files.ts";
import { limitOf, listing, nextUrl } from "./listing.ts";

const NEW_BLOCK = z.object({ domain: z.string(), comment: z.nullish(z.string()) });
const NEW_SUSPENSION = z.object({ account: z.string() });
const REPORT_FILTER = z.object({ state: z.optional(z.enum(["open", "resolved"])) });

function renderBlock({ domain, comment, createdAt }: DomainBlock): object {
  return { domain, comment, created_at: isoTime(createdAt) };
}

function renderActor(app: App, actor: Actor): object {
  const { id, uri, suspended } = actor;
  return { id, handle: `@${handleOf(app, actor)}`, uri, suspended };
}

function renderReport(app: App, report: ReportView): object {
  const { id, category, comment, forwarded } = report;
  return {
    id,
    state: report.resolvedAt === null ? "open" : "resolved",
    reporter: renderActor(app, report.reporter),
    target: renderActor(app, report.target),
    posts: report.posts.map(({ id, uri, content }) => ({ id, uri, content })),
    category,
    comment,
    forwarded,
    created_at: isoTime(report.createdAt),
    resolved_at: isoTime(report.resolvedAt),
  };
}

export const moderationRoutes = createRoutes()
  .get("/blocks", async (c) => {
    const limit = limitOf(c);
    const blocks = await listBlocks(c.env.app, { after: c.req.query("cursor"), limit: limit + 1 });
    const last = blocks.length > limit ? blocks[limit - 1] : undefined;
    return c.json({
      items: blocks.slice(0, limit).map(renderBlock),
      next: last ? nextUrl(c, last.domain) : null,
    });
  })
  .post("/blocks", async (c) => {
    const { domain, comment } = parseInput(NEW_BLOCK, await readJson(c.req.raw));
    return c.json(renderBlock(await blockDomain(c.env.app, domain, comment ?? "")), 201);
  })
  .post("/blocks/import", async (c) =>
    c.json(await importBlocks(c.env.app, await readListFile(c.req.raw))),
  )
  .get("/blocks/export", async (c) =>
    csvDownload("domain_blocks.csv", await exportBlocks(c.env.app)),
  )
  .delete("/blocks/:domain", async (c) => {
    await unblockDomain(c.env.app, c.req.param("domain"));
    return c.json({});
  })
  .get("/suspensions", (c) => {
    const { app } = c.env;
    return listing(
      c,
      (page) => listSuspensions(app, page),
      (actor) => renderActor(app, actor),
      ({ id }) => id,
    );
  })
  .post("/suspensions", async (c) => {
    const { app } = c.env;
    const { account } = parseInput(NEW_SUSPENSION, await readJson(c.req.raw));
    return c.json(renderActor(app, await suspendActor(app, await accountAt(app, account))), 201);
  })
  .delete("/suspensions/:id", async (c) => {
    await liftSuspension(c.env.app, c.req.param("id"));
    return c.json({});
  })
  .get("/reports", (c) => {
    const { app } = c.env;
    const { state } = parseInput(REPORT_FILTER, c.req.query());
    return listing(
      c,
      (page) => listReports(app, page, state),
      (report) => renderReport(app, report),
      ({ id }) => id,
    );
  })
  .get("/reports/:id", async (c) => {
    const { app } = c.env;
    return c.json(renderReport(app, found(await findReport(app, c.req.param("id")), "Report")));
  })
  .post("/reports/:id/resolve", async (c) => {
    const { app } = c.env;
    return c.json(renderReport(app, await setReportState(app, c.req.param("id"), "resolved")));
  })
  .post("/reports/:id/reopen", async (c) => {
    const { app } = c.env;
    return c.json(renderReport(app, await setReportState(app, c.req.param("id"), "open")));
  });
