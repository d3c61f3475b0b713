import type { SignatureCheck } from "../activitypub/signatures/verify.ts";
import type { WireActivity } from "../activitypub/types.ts";
import type { OutboxEntry } from "../delivery/outbox.ts";
import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { columnsAndValues, empty, rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import type { JsonObject } from "../platform/json.ts";
import { currentTraceId, keepTrace } from "../platform/tracing/spans.ts";
import type { Change } from "../platform/work/change.ts";
import { mayKeepUnverified } from "./allowance.ts";
import { withoutPrivateContent } from "./redact.ts";

export interface TracedActivity {
  id: string;
  traceId: string | null;
  direction: "inbound" | "outbound";
  type: string;
  actor: string | null;
  uri: string | null;
  /** What we answered to an inbound one, and why, if we refused it. */
  status: number | null;
  error: string | null;
  signatures: SignatureCheck[];
  /** Without the content of anything that is not public. */
  document: unknown;
}

const TYPE_LENGTH = 100;
const LONGEST_DOCUMENT = 64 * 1024;
/** Three days of these must leave most of a free database's 500 MB. */
const LONGEST_UNVERIFIED = 16 * 1024;

function insert(
  activity: Omit<TracedActivity, "id" | "traceId" | "document">,
  document: JsonObject,
  longest: number,
): Sql {
  const row = {
    ...activity,
    id: newId(),
    traceId: currentTraceId(),
    document: withoutPrivateContent(document, longest),
  };
  return sql`INSERT INTO traced_activities ${columnsAndValues(row)}`;
}

/** After the answer, so that keeping a trace can neither slow an inbox down nor make it fail. */
export function traceInbound(
  app: App,
  { type, actor, uri, document }: WireActivity,
  outcome: Pick<TracedActivity, "status" | "error" | "signatures">,
): void {
  if (!app.config.trace) return;
  // The Delete of an actor that is gone is taken, but proves nothing.
  const isVerified =
    outcome.error === null && outcome.signatures.some(({ fault }) => fault === null);
  if (!isVerified && !mayKeepUnverified(app)) return;
  const row = {
    ...outcome,
    direction: "inbound",
    type: type.slice(0, TYPE_LENGTH),
    actor,
    uri,
  } as const;
  keepTrace(app);
  const longest = isVerified ? LONGEST_DOCUMENT : LONGEST_UNVERIFIED;
  app.defer(app.db.write(insert(row, document, longest)));
}

export function traceOutbound(change: Change, { sender, type, activity, body }: OutboxEntry): void {
  if (!change.app.config.trace) return;
  const actor = sender && change.app.origin + sender;
  const row = {
    direction: "outbound",
    type,
    actor,
    uri: activity,
    status: null,
    error: null,
  } as const;
  change.add(insert({ ...row, signatures: [] }, JSON.parse(body) as JsonObject, LONGEST_DOCUMENT));
}

const toActivity = rowDecoder<TracedActivity>({ json: ["signatures", "document"] });

export async function listTracedActivities(
  app: App,
  page: PageRequest,
  { direction, traceId }: { direction?: string | undefined; traceId?: string | undefined } = {},
): Promise<TracedActivity[]> {
  const rows = await app.db.all(sql`
    SELECT * FROM traced_activities WHERE 1
      ${direction ? sql`AND direction = ${direction}` : empty}
      ${traceId ? sql`AND trace_id = ${traceId}` : empty} ${pageClause("id", page)}`);
  return rows.map(toActivity);
}
