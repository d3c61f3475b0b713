import type { JSX } from "hono/jsx/jsx-runtime";
import { listAccounts } from "../../../accounts/list.ts";
import { countBacklog, listHostBacklogs } from "../../../delivery/overview.ts";
import { listFeeds } from "../../../feeds/feed.ts";
import { countOpenReports, listReports } from "../../../moderation/reports.ts";
import type { App } from "../../../platform/app.ts";
import { findProblems } from "../../../platform/health.ts";
import { VERSION } from "../../../platform/version.ts";
import { listPostProgress } from "../../../posts/local/progress.ts";
import { countsPerDay } from "../../../traces/counts.ts";
import { Card, Notice } from "../../../web/frame/index.ts";
import { BacklogTiles, DELIVERIES, HostTable, PostList } from "../parts/backlog.tsx";
import { ActivityChart } from "../parts/chart.tsx";
import { Tile } from "../parts/text.tsx";
import type { Screen, View } from "../shell/screen.ts";
import { FeedTable } from "./feeds.tsx";
import { createFirstAccount, firstRun } from "./first-run.tsx";
import { ReportTable } from "./reports.tsx";

const CHART_DAYS = 30;
const FEW = { limit: 5 };

function Health({ problems }: { problems: string[] }): JSX.Element {
  if (problems.length === 0) {
    return (
      <Notice tone="success">
        <strong>Healthy.</strong> The bindings, the variables and the database are in order.
      </Notice>
    );
  }
  return (
    <Notice tone="danger" title="The server is not healthy">
      {problems.map((problem) => (
        <p>{problem}</p>
      ))}
    </Notice>
  );
}

async function overview(app: App): Promise<View> {
  const [problems, backlog, hosts, posts, days, feeds, reports, openReports] = await Promise.all([
    findProblems(app.env),
    countBacklog(app),
    listHostBacklogs(app, FEW.limit),
    listPostProgress(app, { limit: 3 }),
    countsPerDay(app, CHART_DAYS),
    listFeeds(app, FEW, { failing: true }),
    listReports(app, FEW, "open"),
    countOpenReports(app),
  ]);
  const failing = hosts.filter(({ retrying, failed }) => retrying + failed > 0);
  return {
    title: "Overview",
    lead: `${app.handleHost} runs Fedge ${VERSION}.`,
    body: (
      <>
        <Health problems={problems} />
        <div class="tiles">
          <BacklogTiles {...backlog} />
          <Tile
            count={openReports}
            label={openReports === 1 ? "open report" : "open reports"}
            tone="warning"
            href="/admin/reports"
          />
        </div>
        <Card title="Did my post get there?" actions={<a href={DELIVERIES}>All deliveries</a>}>
          <PostList posts={posts} />
        </Card>
        <Card title="Activities per day">
          <ActivityChart days={days} />
        </Card>
        {failing.length > 0 ? (
          <Card title="Failing hosts" actions={<a href={`${DELIVERIES}#hosts`}>All hosts</a>}>
            <HostTable hosts={failing} />
          </Card>
        ) : null}
        {feeds.length > 0 ? (
          <Card title="Failing feeds" actions={<a href="/admin/feeds">All feeds</a>}>
            <FeedTable feeds={feeds} />
          </Card>
        ) : null}
        {reports.length > 0 ? (
          <Card title="Open reports" actions={<a href="/admin/reports">All reports</a>}>
            <ReportTable app={app} reports={reports} />
          </Card>
        ) : null}
      </>
    ),
  };
}

export const overviewScreen: Screen = {
  path: "/admin",
  async show({ app, url }) {
    const [account] = await listAccounts(app, { limit: 1 });
    if (account || url.searchParams.has("skip")) return overview(app);
    const problems = await findProblems(app.env);
    return firstRun(app, problems.length > 0 ? <Health problems={problems} /> : null);
  },
  actions: { createFirstAccount },
};
