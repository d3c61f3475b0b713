import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, empty, type Sql, sql } from "../platform/db/sql.ts";
import { visibleTo } from "../posts/visibility.ts";
import { isHeardBy, NOTIFICATION_TYPES, type NotificationType } from "./notify.ts";

export interface Notification {
  id: string;
  type: NotificationType;
  actorId: string;
  postId: string | null;
}

/** Apps name types that this server lacks, which match nothing. */
export interface NotificationFilter {
  /** Empty means all. */
  types?: string[] | undefined;
  excludedTypes?: string[] | undefined;
  actorId?: string | undefined;
}

/** Decided on reading, since a block, a mute or a lost follow may have come after the notification. */
function shownTo(account: Actor): Sql {
  return sql`n.account_id = ${account.id}
    AND NOT (SELECT hidden FROM actors WHERE id = n.actor_id) AND ${isHeardBy(account.id, sql`n.actor_id`)}
    AND (n.post_id IS NULL OR EXISTS (SELECT 1 FROM posts p WHERE p.id = n.post_id AND ${visibleTo(account)}))`;
}

export async function listNotifications(
  app: App,
  account: Actor,
  page: PageRequest,
  { types = [], excludedTypes = [], actorId }: NotificationFilter = {},
): Promise<Notification[]> {
  const wanted = NOTIFICATION_TYPES.filter(
    (type) => (types.length === 0 || types.includes(type)) && !excludedTypes.includes(type),
  );
  if (wanted.length === 0) return [];
  const ofType =
    wanted.length === NOTIFICATION_TYPES.length
      ? sql`WHERE TRUE`
      : sql`INDEXED BY notifications_by_type WHERE n.type IN ${each(wanted)}`;
  const rows = await app.db.all<Notification>(sql`
    SELECT n.* FROM notifications n ${ofType} AND ${shownTo(account)}
      ${actorId === undefined ? empty : sql`AND n.actor_id = ${actorId}`} ${pageClause("n.id", page)}`);
  return newestFirst(rows, page);
}

export function findNotification(
  app: App,
  account: Actor,
  id: string,
): Promise<Notification | null> {
  return app.db.first(
    sql`SELECT n.* FROM notifications n WHERE n.id = ${id} AND ${shownTo(account)}`,
  );
}

/** False if there was none. */
export async function dismissNotification(app: App, account: Actor, id: string): Promise<boolean> {
  const removed = await app.db.write(
    sql`DELETE FROM notifications WHERE account_id = ${account.id} AND id = ${id} RETURNING 1`,
  );
  return removed.length > 0;
}

export async function clearNotifications(app: App, account: Actor): Promise<void> {
  await app.db.write(sql`DELETE FROM notifications WHERE account_id = ${account.id}`);
}
