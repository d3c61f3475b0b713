import type { JSX } from "hono/jsx/jsx-runtime";
import { type Actor, handleOf, isLocal } from "../../../accounts/actor.ts";
import {
  findReport,
  listReports,
  type ReportView,
  setReportState,
} from "../../../moderation/reports.ts";
import { suspendActor } from "../../../moderation/suspensions.ts";
import type { App } from "../../../platform/app.ts";
import { found } from "../../../platform/errors.ts";
import type { Post } from "../../../posts/post.ts";
import { htmlToText } from "../../../text/sanitize.ts";
import { Badge, Card, Facts, Table, Time } from "../../../web/frame/index.ts";
import { byId } from "../../../web/pages/paging.ts";
import { counted, shortened } from "../../../web/wording.ts";
import { accountHref } from "../parts/account.tsx";
import { chosenTab, paged, Tabs } from "../parts/paging.tsx";
import { lookUpHref } from "../parts/text.tsx";
import { Button } from "../shell/forms.tsx";
import type { Screen, Visit } from "../shell/screen.ts";

const REPORTS = { href: "/admin/reports", label: "Reports" };
const COMMENT_SHOWN = 140;
const POST_SHOWN = 10_000;

export function ReportTable({ app, reports }: { app: App; reports: ReportView[] }): JSX.Element {
  return (
    <Table
      caption="Reports"
      rows={reports}
      empty="No reports"
      columns={[
        {
          label: "About",
          cell: ({ id, target }) => <a href={`${REPORTS.href}/${id}`}>@{handleOf(app, target)}</a>,
        },
        { label: "From", cell: ({ reporter }) => `@${handleOf(app, reporter)}` },
        { label: "Comment", cell: ({ comment }) => shortened(comment, COMMENT_SHOWN) },
        { label: "When", cell: ({ createdAt }) => <Time value={createdAt} format="relative" /> },
      ]}
    />
  );
}

export const reportsScreen: Screen = {
  path: REPORTS.href,

  async show({ app, url }) {
    const state = chosenTab(url, ["resolved"]) ?? "open";
    const { items, pager } = await paged(url, {
      read: (page) => listReports(app, page, state),
      cursorOf: byId,
    });
    return {
      title: "Reports",
      lead: "What accounts here, and the moderators of other servers, have flagged.",
      body: (
        <>
          <Tabs url={url} tabs={{ "": "Open", resolved: "Resolved" }} />
          <ReportTable app={app} reports={items} />
          {pager}
        </>
      ),
    };
  },
};

function ActorLink({ app, actor }: { app: App; actor: Actor }): JSX.Element {
  return (
    <>
      <a href={isLocal(actor) ? accountHref(actor) : lookUpHref(actor.uri)}>
        @{handleOf(app, actor)}
      </a>{" "}
      {actor.hidden ? <Badge tone="danger">Suspended, blocked or deleted</Badge> : null}
    </>
  );
}

/** As text, and with its files only as links: what is reported may be nothing to look at unasked. */
function ReportedPost({ post }: { post: Post }): JSX.Element {
  const text = [post.title, post.contentWarning, htmlToText(shortened(post.content, POST_SHOWN))];
  return (
    <li>
      <blockquote class="quote">{text.filter(Boolean).join("\n\n")}</blockquote>
      <div class="cluster small muted">
        <a href={post.url ?? post.uri} rel="nofollow noreferrer">
          <Time value={post.createdAt} />
        </a>
        <Badge>{post.visibility}</Badge>
        {post.attachments.map(({ url, type }) => (
          <a href={url} rel="nofollow noreferrer">
            Attached {type}
          </a>
        ))}
      </div>
    </li>
  );
}

async function reportOf({ app, params }: Visit): Promise<ReportView> {
  return found(await findReport(app, String(params.id)), "Report");
}

export const reportScreen: Screen = {
  path: `${REPORTS.href}/:id`,

  async show(visit) {
    const { app } = visit;
    const report = await reportOf(visit);
    const { target, posts, resolvedAt } = report;
    const gone = report.postIds.length - posts.length;
    return {
      title: "Report",
      parent: REPORTS,
      body: (
        <>
          <Card>
            <Facts
              of={{
                State: resolvedAt ? (
                  <Badge tone="success">Resolved</Badge>
                ) : (
                  <Badge tone="warning">Open</Badge>
                ),
                About: <ActorLink app={app} actor={target} />,
                From: <ActorLink app={app} actor={report.reporter} />,
                Filed: <Time value={report.createdAt} />,
                Category: report.category,
                Forwarded: report.forwarded && "To the account's own server",
              }}
            />
            {report.comment ? <blockquote class="quote">{report.comment}</blockquote> : null}
            <div class="cluster">
              {resolvedAt ? (
                <Button intent="reopen">Reopen</Button>
              ) : (
                <Button intent="resolve">Mark as resolved</Button>
              )}
              {isLocal(target) ? (
                <a href={accountHref(target)}>Suspend or delete the account</a>
              ) : target.hidden ? null : (
                <Button intent="suspend" danger>
                  Suspend the account
                </Button>
              )}
            </div>
          </Card>
          {report.postIds.length > 0 ? (
            <Card title="Reported posts">
              <ul class="rows">
                {posts.map((post) => (
                  <ReportedPost post={post} />
                ))}
              </ul>
              {gone > 0 ? <p class="note">{counted(gone, "post")} deleted since.</p> : null}
            </Card>
          ) : null}
        </>
      ),
    };
  },

  actions: {
    async resolve({ app, params }) {
      await setReportState(app, String(params.id), "resolved");
      return { notice: "The report is resolved.", to: REPORTS.href };
    },

    async reopen({ app, params }) {
      await setReportState(app, String(params.id), "open");
      return { notice: "The report is open again." };
    },

    async suspend(visit) {
      await suspendActor(visit.app, (await reportOf(visit)).target);
      return { notice: "The account is suspended." };
    },
  },
};
