import * as z from "zod/mini";
import { createRoutes } from "../../platform/http.ts";
import { isoTime } from "../../platform/time.ts";
import { perform } from "../../platform/work/change.ts";
import { findMarkers, type Marker, saveMarker } from "../../timelines/markers.ts";
import { accountOf } from "../auth.ts";
import { list, optional, readParams, text } from "../params.ts";

const WANTED = z.object({ timeline: optional(list(text)) });
const POSITION = optional(z.object({ last_read_id: text }));
const POSITIONS = z.object({ home: POSITION, notifications: POSITION });

function markersEntity(markers: Marker[]): object {
  return Object.fromEntries(
    markers.map(({ timeline, lastReadId, version, updatedAt }) => [
      timeline,
      { last_read_id: lastReadId, version, updated_at: isoTime(updatedAt) },
    ]),
  );
}

export const markerRoutes = createRoutes()
  .get("/v1/markers", async (c) => {
    const me = await accountOf(c, "read:statuses");
    const { timeline = ["home", "notifications"] } = await readParams(c, WANTED);
    return c.json(markersEntity(await findMarkers(c.env.app, me, timeline)));
  })
  .post("/v1/markers", async (c) => {
    const { app } = c.env;
    const me = await accountOf(c, "write:statuses");
    const positions = await readParams(c, POSITIONS);
    await perform(app, (change) => {
      for (const [timeline, position] of Object.entries(positions)) {
        if (position) saveMarker(change, me, timeline, position.last_read_id);
      }
    });
    return c.json(markersEntity(await findMarkers(app, me, Object.keys(positions))));
  });
