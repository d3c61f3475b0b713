import { actorDeleted } from "../accounts/events.ts";
import { sql } from "../platform/db/sql.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { postStored } from "../posts/events.ts";
import { fetchBoosted } from "./boosts.ts";
import { meetEarlyLikes } from "./likes.ts";

export const reactions: Feature = {
  tasks: [fetchBoosted],
  listeners: [
    on(postStored, meetEarlyLikes),
    on(actorDeleted, (change, { id }) =>
      change.add(
        sql`DELETE FROM likes WHERE actor_id = ${id}`,
        sql`DELETE FROM early_likes WHERE actor_id = ${id}`,
        sql`DELETE FROM bookmarks WHERE actor_id = ${id}`,
      ),
    ),
  ],
};
