import type { JSX } from "hono/jsx/jsx-runtime";
import { countBacklog, listDeliveriesAbout, listHostBacklogs } from "../../../delivery/overview.ts";
import { type Delivery, listDeliveries, retryDeliveries } from "../../../delivery/retries.ts";
import type { App } from "../../../platform/app.ts";
import type { PageRequest } from "../../../platform/db/paging.ts";
import { found } from "../../../platform/errors.ts";
import { insist } from "../../../platform/input.ts";
import { listPostProgress, topicsOf } from "../../../posts/local/progress.ts";
import { findPost } from "../../../posts/post.ts";
import { Badge, Card, Table } from "../../../web/frame/index.ts";
import { byId } from "../../../web/pages/paging.ts";
import { counted } from "../../../web/wording.ts";
import { Answer, BacklogTiles, DELIVERIES, HostTable, PostList, Tries } from "../parts/backlog.tsx";
import { chosenTab, paged, Tabs } from "../parts/paging.tsx";
import { Button } from "../shell/forms.tsx";
import type { Outcome, Screen } from "../shell/screen.ts";

const HOSTS_SHOWN = 20;

async function deliveriesOfPost(app: App, id: string, page?: PageRequest): Promise<Delivery[]> {
  return listDeliveriesAbout(app, topicsOf(found(await findPost(app, id), "Post")), page);
}

async function retry(app: App, chosen: { ids?: string[]; host?: string }): Promise<Outcome> {
  const count = await retryDeliveries(app, chosen);
  if (count === 0) return { notice: "Nothing was left to retry." };
  const deliveries = counted(count, "delivery", "deliveries");
  return { notice: `Trying ${deliveries} again. Load this page in a moment to see how it went.` };
}

function FailureTable({ deliveries }: { deliveries: Delivery[] }): JSX.Element {
  return (
    <Table
      caption="Failures"
      rows={deliveries}
      empty="No failures"
      columns={[
        {
          label: "Delivery",
          cell: ({ type, inbox, activity }) => (
            <>
              <strong>{type}</strong> to {inbox}
              <span class="note">{activity}</span>
            </>
          ),
        },
        {
          label: "State",
          cell: ({ state }) =>
            state === "failed" ? (
              <Badge tone="danger">Failed</Badge>
            ) : (
              <Badge tone="warning">Retrying</Badge>
            ),
        },
        {
          label: "Last answer",
          cell: (delivery) => (
            <>
              <Answer {...delivery} />
              <Tries {...delivery} />
            </>
          ),
        },
        {
          label: "Action",
          align: "end",
          cell: ({ id, type, host }) => (
            <Button intent="retryOne" values={{ id }} about={`${type} to ${host}`}>
              Retry
            </Button>
          ),
        },
      ]}
    />
  );
}

export const deliveriesScreen: Screen = {
  path: DELIVERIES,

  async show({ app, url }) {
    const host = url.searchParams.get("host") || undefined;
    const post = url.searchParams.get("post");
    const state = chosenTab(url, ["retrying", "failed"]);
    const [backlog, hosts, posts, failures] = await Promise.all([
      countBacklog(app),
      listHostBacklogs(app, HOSTS_SHOWN + 1),
      paged(url, {
        read: (page) => listPostProgress(app, page),
        cursorOf: (progress) => progress.post.id,
        size: 10,
        name: "posts_before",
      }),
      paged(url, {
        read: (page) =>
          post ? deliveriesOfPost(app, post, page) : listDeliveries(app, page, { host, state }),
        cursorOf: byId,
      }),
    ]);
    const hasFailures = backlog.retrying + backlog.failed > 0;
    const tabs = { "": "All", retrying: "Retrying", failed: "Failed" };
    return {
      title: "Deliveries",
      lead: "Did my post get there, and if not, why? Each failure shows what the other server said.",
      body: (
        <>
          <div class="tiles">
            <BacklogTiles {...backlog} />
          </div>
          <Card
            title="By post"
            actions={hasFailures ? <Button intent="retryAll">Retry everything</Button> : null}
          >
            <PostList posts={posts.items} />
            {posts.pager}
          </Card>
          <Card title="By host" id="hosts">
            <HostTable hosts={hosts.slice(0, HOSTS_SHOWN)} />
            {hosts.length > HOSTS_SHOWN ? (
              <p class="note">These are the {HOSTS_SHOWN} hosts with the most failures.</p>
            ) : null}
          </Card>
          <Card
            title={post ? "Failures of one post" : host ? `Failures at ${host}` : "Every failure"}
            id="failures"
            actions={
              post || host ? (
                <a href={`${DELIVERIES}#failures`}>Show every failure</a>
              ) : (
                <Tabs url={url} tabs={tabs} anchor="#failures" />
              )
            }
          >
            <FailureTable deliveries={failures.items} />
            {failures.pager}
          </Card>
        </>
      ),
    };
  },

  actions: {
    retryAll: ({ app }) => retry(app, {}),
    retryOne: ({ app }, form) => retry(app, { ids: [form.text("id")] }),
    retryHost({ app }, form) {
      insist(form.text("host"), "host is missing");
      return retry(app, { host: form.text("host") });
    },
    retryPost: async ({ app }, form) =>
      retry(app, { ids: (await deliveriesOfPost(app, form.text("post"))).map(byId) }),
  },
};
