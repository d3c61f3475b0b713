import { actorDeleted } from "../accounts/events.ts";
import { sql } from "../platform/db/sql.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import type { Pattern } from "../validation/index.ts";
import { postAnnouncement } from "./bridge.ts";
import { notificationReceived } from "./events.ts";
import { keepPatterns } from "./patterns.ts";
import { sweepStrangers } from "./strangers.ts";

export function notify(patterns: readonly Pattern[]): Feature {
  return {
    listeners: [
      keepPatterns(patterns),
      on(notificationReceived, postAnnouncement),
      on(actorDeleted, (change, { id, host }) => {
        if (host !== null) return;
        change.add(sql`UPDATE notify_services SET announcer_id = NULL WHERE announcer_id = ${id}`);
      }),
    ],
    sweeps: [sweepStrangers],
  };
}
