import type { Actor } from "../accounts/actor.ts";
import type { OutgoingActivity } from "../activitypub/write.ts";
import type { App } from "../platform/app.ts";
import { columnsAndValues, rowDecoder, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";

export interface KeptActivity {
  activity: OutgoingActivity;
  /** The inboxes that got a copy only because the client named them. */
  copiedTo: string[];
}

const toKept = rowDecoder<KeptActivity>({ json: ["activity", "copiedTo"] });

export function keepActivity(change: Change, account: Actor, kept: KeptActivity): void {
  const row = { accountId: account.id, uri: kept.activity.id, ...kept };
  change.add(sql`INSERT OR REPLACE INTO client_activities ${columnsAndValues(row)}`);
}

export async function findActivity(
  app: App,
  account: Actor,
  uri: string,
): Promise<KeptActivity | null> {
  const row = await app.db.first(sql`
    SELECT activity, copied_to FROM client_activities WHERE account_id = ${account.id} AND uri = ${uri}`);
  return row && toKept(row);
}
