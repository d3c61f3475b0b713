import { isLocal } from "../accounts/actor.ts";
import { actorDeleted } from "../accounts/events.ts";
import { sql } from "../platform/db/sql.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { checkDueFeed, sweepFeeds } from "./check.ts";
import { postEntries } from "./post.ts";

export const feeds: Feature = {
  tasks: [checkDueFeed, postEntries],
  listeners: [
    on(actorDeleted, (change, actor) => {
      if (isLocal(actor)) change.add(sql`DELETE FROM feeds WHERE account_id = ${actor.id}`);
    }),
  ],
  sweeps: [sweepFeeds],
};
