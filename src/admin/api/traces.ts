import * as z from "zod/mini";
import { found } from "../../platform/errors.ts";
import { createRoutes } from "../../platform/http.ts";
import { timeOfId } from "../../platform/ids.ts";
import { parseInput } from "../../platform/input.ts";
import { isoTime } from "../../platform/time.ts";
import type { RecordedSpan } from "../../platform/tracing/spans.ts";
import { listTracedActivities, type TracedActivity } from "../../traces/activities.ts";
import { findTrace } from "../../traces/traces.ts";
import { listing } from "./listing.ts";

const FILTER = z.object({ direction: z.optional(z.enum(["inbound", "outbound"])) });

function renderActivity(activity: TracedActivity): object {
  const { id, direction, type, actor, status, error } = activity;
  return {
    id,
    trace_id: activity.traceId,
    created_at: isoTime(timeOfId(id)),
    direction,
    type,
    actor,
    activity_id: activity.uri,
    status,
    error,
    signatures: activity.signatures.map(({ mechanism, keyId, fault }) => ({
      mechanism,
      key_id: keyId,
      verified: fault === null,
      reason: fault,
    })),
    activity: activity.document,
  };
}

function renderSpan({
  spanId,
  parentId,
  name,
  scope,
  start,
  end,
  attributes,
  error,
}: RecordedSpan): object {
  const duration = Math.round((end - start) * 1000) / 1000;
  return {
    id: spanId,
    parent_id: parentId,
    name,
    scope,
    started_at: isoTime(start),
    duration_ms: duration,
    attributes,
    error,
  };
}

export const traceRoutes = createRoutes()
  .get("/activities", (c) => {
    const filter = parseInput(FILTER, c.req.query());
    return listing(
      c,
      (page) => listTracedActivities(c.env.app, page, filter),
      renderActivity,
      ({ id }) => id,
    );
  })
  .get("/traces/:id", async (c) => {
    const id = c.req.param("id");
    const { spans, truncated } = found(await findTrace(c.env.app, id), "Trace");
    return c.json({ id, spans: spans.map(renderSpan), truncated });
  });
