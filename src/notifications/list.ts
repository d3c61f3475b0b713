import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { sql } from "../platform/db/sql.ts";
import type { NotificationType } from "./notify.ts";

export interface Notification {
  id: string;
  type: NotificationType;
  actorId: string;
  postId: string | null;
}

export async function listNotifications(
  app: App,
  account: Actor,
  page: PageRequest,
): Promise<Notification[]> {
  const rows = await app.db.all<Notification>(sql`
    SELECT n.* FROM notifications n WHERE n.account_id = ${account.id}
      AND NOT (SELECT hidden FROM actors WHERE id = n.actor_id) ${pageClause("n.id", page)}`);
  return newestFirst(rows, page);
}
