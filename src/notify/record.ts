import { isDeepStrictEqual } from "node:util";
import type { App } from "../platform/app.ts";
import { columnsAndValues, each, type Sql, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import type { Change } from "../platform/work/change.ts";
import type { ErrorTree, ReceivedNotification } from "../validation/index.ts";
import { adoptReplies, findEarlyReplies } from "./early-replies.ts";
import { STRANGER } from "./messages.ts";
import { moveOf } from "./states.ts";
import { checkRoom } from "./strangers.ts";
import { answeredBy, type Ends, findThread, moveThread } from "./threads.ts";

/** Keeps a row within D1's size, which the body alone may nearly fill. */
const URI_LIMIT = 2048;

export interface NewMessage extends Ends {
  view: ReceivedNotification;
  pattern: string | null;
  warnings: ErrorTree;
  body: string;
}

function sameId({ view, sender, origin }: NewMessage): Sql {
  // A service's repeat stays a repeat when it comes without the token.
  const senders = sender === STRANGER ? [sender, origin] : [sender];
  return sql`FROM notify_messages WHERE uri = ${view.id} AND sender IN ${each(senders)}`;
}

async function findEarlier(app: App, message: NewMessage): Promise<string | null> {
  const rows = await app.db.all<{ id: string; body: string }>(
    sql`SELECT id, body ${sameId(message)} ORDER BY id`,
  );
  const content: unknown = rows.length > 0 && JSON.parse(message.body);
  const same = rows.find(({ body }) => isDeepStrictEqual(JSON.parse(body), content));
  if (same || rows.length === 0) return same?.id ?? null;
  throw new Refusal(409, `The id ${message.view.id} was used before, for other content`);
}

/** Comes before any other use of these URIs, whose cost grows with their length. */
export function checkLengths(view: ReceivedNotification, status: 400 | 422): void {
  const { id, origin, target } = view;
  const uris = { id, "origin.id": origin.id, "target.id": target.id, "target.inbox": target.inbox };
  for (const [name, uri] of Object.entries(uris)) {
    if (uri === null || uri.length <= URI_LIMIT) continue;
    throw new Refusal(status, `${name} is longer than the limit of ${URI_LIMIT} characters`);
  }
}

/** Changes when a reply and what it answers are stored at the same time, each unaware of the other. */
function relativesOf(view: ReceivedNotification): Sql {
  return sql`SELECT (SELECT count(*) FROM notify_messages WHERE uri IN ${each(answeredBy(view))})
    + (SELECT count(*) FROM notify_messages WHERE awaits = ${view.id} AND sender <> ${STRANGER})`;
}

/**
 * Stores a notification in its thread, and moves the thread's state on. A repeat adds nothing and
 * gives the earlier id.
 *
 * @throws {Refusal} `409` if its sender has used its id for other content; `429` if it is a
 * stranger's, and there is no room.
 */
export async function record(
  change: Change,
  message: NewMessage,
): Promise<{ id: string; isNew: boolean }> {
  const { view, ...columns } = message;
  const { app } = change;
  const [relatives, earlier, answered, earlyReplies] = await Promise.all([
    app.db.value<number>(relativesOf(view)),
    findEarlier(app, message),
    findThread(app, view, message),
    findEarlyReplies(app, view.id),
  ]);
  if (earlier !== null) return { id: earlier, isNew: false };
  const fleeting = message.sender === STRANGER;
  if (fleeting) await checkRoom(app);

  const move = moveOf(view);
  const isRequest = move === "requested";
  // A request continues a thread only as its requester's revision. Any other needs its own state.
  const isRevision = answered?.role === "requester" && answered.first.state !== null;
  const thread = isRequest && !isRevision ? null : answered;
  const row = {
    ...columns,
    id: newId(),
    uri: view.id,
    subject: (view.context ?? view.object).id.slice(0, URI_LIMIT),
    threadId: thread?.first.id,
    state: isRequest && !thread ? move : null,
    move,
    awaits: thread || isRequest ? null : answeredBy(view).find(({ length }) => length <= URI_LIMIT),
    fleeting,
  };
  change.require(sql`NOT EXISTS (SELECT 1 ${sameId(message)})`);
  change.require(sql`(${relativesOf(view)}) = ${relatives}`);
  change.add(sql`INSERT INTO notify_messages ${columnsAndValues(row)}`);
  if (thread) moveThread(change, thread.first.id, move, thread.role);
  adoptReplies(change, thread?.first ?? row, earlyReplies);
  return { id: row.id, isNew: true };
}
