import { isLocal } from "../accounts/actor.ts";
import { actorDeleted } from "../accounts/events.ts";
import { purgeTask } from "../accounts/purge.ts";
import { followEnded, followStarted } from "../follows/follow.ts";
import { sql } from "../platform/db/sql.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { blindCopyReceived, postEdited, postStored } from "../posts/events.ts";
import { homeTimeline } from "./names.ts";
import { clearHome, enterPost, fillHome, retagPost } from "./write.ts";

const purgeHome = purgeTask("purge-home", (id) => ({
  table: "timeline_entries",
  key: "timeline, post_id",
  where: sql`timeline = ${homeTimeline(id)}`,
}));

export const timelines: Feature = {
  tasks: [purgeHome],
  listeners: [
    on(postStored, enterPost),
    on(blindCopyReceived, enterPost),
    on(postEdited, retagPost),
    on(followStarted, fillHome),
    on(followEnded, clearHome),
    on(actorDeleted, (change, actor) => {
      if (!isLocal(actor)) return;
      change.add(sql`DELETE FROM markers WHERE account_id = ${actor.id}`);
      change.enqueue(purgeHome, { id: actor.id });
    }),
  ],
};
