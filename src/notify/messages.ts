// The notifications that are stored, received and sent alike.

import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import type { ErrorTree, ReceivedNotification } from "../validation/index.ts";
import { findPattern } from "../validation/notify/patterns.ts";
import { viewOf } from "../validation/notify/view.ts";
import { customPatterns } from "./patterns.ts";
import { findService, type Service } from "./services.ts";
import type { RequestState } from "./states.ts";

export const INBOX_PATH = "/notify/inbox";

/** The two senders that are not services. A service's name is a URL, so it is neither. */
export const SELF = "self";
export const STRANGER = "stranger";

/** A stored notification, without its document. */
export interface Message {
  id: string;
  /** The notification's own `id`. */
  uri: string;
  /** Who is known to have sent it: a service's name, `STRANGER` or `SELF`. */
  sender: string;
  /** The names of the two ends. Only `sender` is proven. */
  origin: string;
  target: string;
  pattern: string | null;
  /** The id of what it is about. */
  subject: string;
  /** The id of the first of its thread, which may be its own. */
  threadId: string;
  /** Null unless its thread began with a request. */
  state: RequestState | null;
}

export interface StoredNotification extends Message {
  /** The text, as it was sent. */
  body: string;
  document: JsonObject;
  view: ReceivedNotification;
  warnings: ErrorTree;
  /** The service that sent it, while that is registered. */
  service: Service | null;
}

const COLUMNS = sql`m.id, m.uri, m.sender, m.origin, m.target, m.pattern, m.subject,
  coalesce(m.thread_id, m.id) AS thread_id,
  coalesce(m.state, (SELECT state FROM notify_messages WHERE id = m.thread_id)) AS state`;

export function locationOf(app: App, id: string): string {
  return `${app.origin}${INBOX_PATH}/${id}`;
}

export function isFromService({ sender }: Pick<Message, "sender">): boolean {
  return sender !== SELF && sender !== STRANGER;
}

/** `rest` follows `WHERE`, and calls the message `m`. */
export function selectMessages(app: App, rest: Sql): Promise<Message[]> {
  return app.db.all(sql`SELECT ${COLUMNS} FROM notify_messages m WHERE ${rest}`);
}

/** What the inbox took, newest first: all of it, or what one service sent. */
export function listReceived(
  app: App,
  from: Service | null,
  page: PageRequest,
): Promise<Message[]> {
  const sender = from ? sql`m.sender = ${from.name}` : sql`m.sender <> ${SELF}`;
  return selectMessages(app, sql`${sender} ${pageClause("m.id", page)}`);
}

export function readView(app: App, document: JsonObject): ReceivedNotification {
  return viewOf(document, findPattern(document.type, customPatterns(app)));
}

export async function findNotification(app: App, id: string): Promise<StoredNotification | null> {
  const row = await app.db.first<Message & { body: string; warnings: string }>(
    sql`SELECT ${COLUMNS}, m.body, m.warnings FROM notify_messages m WHERE m.id = ${id}`,
  );
  if (!row) return null;
  const document = JSON.parse(row.body) as JsonObject;
  return {
    ...row,
    document,
    view: readView(app, document),
    warnings: JSON.parse(row.warnings) as ErrorTree,
    service: isFromService(row) ? await findService(app, row.sender) : null,
  };
}
