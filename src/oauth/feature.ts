import { actorDeleted } from "../accounts/events.ts";
import { sql } from "../platform/db/sql.ts";
import { type Feature, on } from "../platform/work/feature.ts";

export const oauth: Feature = {
  listeners: [
    on(actorDeleted, (change, { id }) =>
      change.add(sql`DELETE FROM oauth_codes WHERE account_id = ${id}`),
    ),
  ],
};
