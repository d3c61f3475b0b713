import type { JSX } from "hono/jsx/jsx-runtime";
import type { Mechanism, SignatureCheck } from "../../../activitypub/signatures/verify.ts";
import { found } from "../../../platform/errors.ts";
import { timeOfId } from "../../../platform/ids.ts";
import { listTracedActivities, type TracedActivity } from "../../../traces/activities.ts";
import { findTrace, TRACE_DAYS } from "../../../traces/traces.ts";
import { Badge, Card, EmptyState, Notice, Time } from "../../../web/frame/index.ts";
import { byId } from "../../../web/pages/paging.ts";
import { counted } from "../../../web/wording.ts";
import { chosenTab, paged, Tabs } from "../parts/paging.tsx";
import { Json, Said } from "../parts/text.tsx";
import { Waterfall } from "../parts/waterfall.tsx";
import type { Screen } from "../shell/screen.ts";

const ACTIVITIES = { href: "/admin/activities", label: "Activities" };
const ACTIVITIES_SHOWN = 15;
const SPANS_SHOWN = 250;

const MECHANISMS: Record<Mechanism, string> = {
  "draft-cavage": "HTTP signature (draft-cavage)",
  rfc9421: "HTTP signature (RFC 9421)",
  "integrity-proof": "Integrity proof",
  "ld-signature": "LD signature",
};

function Signature({ mechanism, keyId, fault }: SignatureCheck): JSX.Element {
  return (
    <li>
      {fault === null ? (
        <Badge tone="success">Verified</Badge>
      ) : (
        <Badge tone="danger">Failed</Badge>
      )}{" "}
      {MECHANISMS[mechanism]} {fault === null ? null : <Said>{fault}</Said>}
      <bdi class="note">{keyId}</bdi>
    </li>
  );
}

function ActivityRow(props: { activity: TracedActivity; linked: boolean }): JSX.Element {
  const { id, traceId, direction, type, actor, status, error, signatures, document } =
    props.activity;
  const isInbound = direction === "inbound";
  return (
    <li>
      <div class="spread">
        <div class="main">
          <Badge tone={isInbound ? "info" : "success"}>{isInbound ? "In" : "Out"}</Badge>{" "}
          <strong>
            <bdi>{type}</bdi>
          </strong>{" "}
          <bdi>{actor}</bdi>
        </div>
        <div class="cluster small muted">
          {status === null ? null : (
            <Badge tone={error === null ? "neutral" : "danger"}>
              {error === null ? "Taken" : "Refused"} with {status}
            </Badge>
          )}
          <Time value={timeOfId(id)} format="relative" />
          {props.linked && traceId ? <a href={`/admin/traces/${traceId}`}>Trace</a> : null}
        </div>
      </div>
      {error !== null || signatures.length > 0 ? (
        <ul class="setbacks">
          {error === null ? null : (
            <li>
              <Said>{error}</Said>
            </li>
          )}
          {signatures.map((check) => (
            <Signature {...check} />
          ))}
        </ul>
      ) : null}
      <details>
        <summary>JSON</summary>
        <Json value={document} />
      </details>
    </li>
  );
}

function ActivityList(props: { activities: TracedActivity[]; linked: boolean }): JSX.Element {
  if (props.activities.length === 0) return <EmptyState title="No activities have been kept" />;
  return (
    <ul class="rows activities">
      {props.activities.map((activity) => (
        <ActivityRow activity={activity} linked={props.linked} />
      ))}
    </ul>
  );
}

export const activitiesScreen: Screen = {
  path: ACTIVITIES.href,

  async show({ app, url }) {
    const direction = chosenTab(url, ["inbound", "outbound"]);
    const { items, pager } = await paged(url, {
      read: (page) => listTracedActivities(app, page, { direction }),
      cursorOf: byId,
      size: ACTIVITIES_SHOWN,
    });
    return {
      title: "Activities",
      lead: `What came in and went out in the last ${TRACE_DAYS} days. Of what is not public, only the outline is kept.`,
      body: (
        <>
          {app.config.trace ? null : (
            <Notice title="Tracing is off">
              Set the variable <code>TRACE</code> to <code>true</code> to keep each activity, with
              its signature checks and its trace.
            </Notice>
          )}
          <Card actions={<Tabs url={url} tabs={{ "": "All", inbound: "In", outbound: "Out" }} />}>
            <ActivityList activities={items} linked />
          </Card>
          {pager}
        </>
      ),
    };
  },
};

export const traceScreen: Screen = {
  path: "/admin/traces/:id",

  async show({ app, params }) {
    const traceId = String(params.id);
    const [trace, activities] = await Promise.all([
      findTrace(app, traceId),
      listTracedActivities(app, { limit: ACTIVITIES_SHOWN }, { traceId }),
    ]);
    const { spans, truncated } = found(trace, "Trace");
    const shown = spans.slice(0, SPANS_SHOWN);
    return {
      title: "Trace",
      lead: <code>{traceId}</code>,
      parent: ACTIVITIES,
      body: (
        <>
          <Card title={counted(shown.length, "span")}>
            <Waterfall spans={shown} />
            <p class="note">
              {truncated || shown.length < spans.length ? "Later spans are left out. " : null}
              On Cloudflare the clock moves only while a Worker waits, so computing shows as 0 ms.
            </p>
          </Card>
          <Card title="Its activities">
            <ActivityList activities={activities.toReversed()} linked={false} />
          </Card>
        </>
      ),
    };
  },
};
