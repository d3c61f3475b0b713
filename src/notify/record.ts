import { isDeepStrictEqual } from "node:util";
import type { App } from "../platform/app.ts";
import { columnsAndValues, each, type Sql, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import type { Change } from "../platform/work/change.ts";
import type { ErrorTree, ReceivedNotification } from "../validation/index.ts";
import { SELF, STRANGER } from "./messages.ts";
import { moveOf } from "./states.ts";
import { type Ends, findThread } from "./threads.ts";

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

function checkLengths({ view, sender, origin, target }: NewMessage): void {
  const uris = { id: view.id, "origin.id": origin, "target.id": target };
  for (const [name, uri] of Object.entries(uris)) {
    if (uri.length <= URI_LIMIT) continue;
    const message = `${name} is longer than the limit of ${URI_LIMIT} characters`;
    throw new Refusal(sender === SELF ? 422 : 400, message);
  }
}

/**
 * Stores a notification in its thread, and moves the thread's state on. A repeat adds nothing and
 * gives the earlier id.
 *
 * @throws {Refusal} `409` if its sender has used its id for other content.
 */
export async function record(
  change: Change,
  message: NewMessage,
): Promise<{ id: string; isNew: boolean }> {
  checkLengths(message);
  const { view, ...columns } = message;
  const [earlier, answered] = await Promise.all([
    findEarlier(change.app, message),
    findThread(change.app, view, message),
  ]);
  if (earlier !== null) return { id: earlier, isNew: false };

  const move = moveOf(view);
  const isRequest = move?.to === "requested";
  // A request continues a thread only as its requester's revision. Any other needs its own state.
  const isRevision = answered?.role === "requester" && answered.first.state !== null;
  const thread = isRequest && !isRevision ? null : answered;
  const row = {
    ...columns,
    id: newId(),
    uri: view.id,
    subject: (view.context ?? view.object).id.slice(0, URI_LIMIT),
    threadId: thread?.first.id,
    state: isRequest && !thread ? move.to : null,
  };
  change.require(sql`NOT EXISTS (SELECT 1 ${sameId(message)})`);
  change.add(sql`INSERT INTO notify_messages ${columnsAndValues(row)}`);
  if (thread && move?.by === thread.role) {
    change.add(sql`
      UPDATE notify_messages SET state = ${move.to}
      WHERE id = ${thread.first.id} AND state IS NOT NULL AND state NOT IN ${each(move.tooLateAfter)}`);
  }
  return { id: row.id, isNew: true };
}
