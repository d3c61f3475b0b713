import { actorDeleted } from "../accounts/events.ts";
import { followEnded, followStarted } from "../follows/follow.ts";
import { sql } from "../platform/db/sql.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { blindCopyReceived, postEdited, postStored } from "../posts/events.ts";
import { homeTimeline } from "./names.ts";
import { clearHome, enterPost, fillHome, retagPost } from "./write.ts";

export const timelines: Feature = {
  listeners: [
    on(postStored, enterPost),
    on(blindCopyReceived, enterPost),
    on(postEdited, retagPost),
    on(followStarted, fillHome),
    on(followEnded, clearHome),
    on(actorDeleted, (change, { id }) =>
      change.add(
        sql`DELETE FROM timeline_entries WHERE timeline = ${homeTimeline(id)}`,
        sql`DELETE FROM markers WHERE account_id = ${id}`,
      ),
    ),
  ],
};
