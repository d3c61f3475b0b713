import { actorDeleted } from "../accounts/events.ts";
import { sql } from "../platform/db/sql.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { fetchBoosted } from "./boosts.ts";

export const reactions: Feature = {
  tasks: [fetchBoosted],
  listeners: [
    on(actorDeleted, (change, { id }) =>
      change.add(
        sql`DELETE FROM likes WHERE actor_id = ${id}`,
        sql`DELETE FROM early_likes WHERE actor_id = ${id}`,
        sql`DELETE FROM bookmarks WHERE actor_id = ${id}`,
      ),
    ),
  ],
};
