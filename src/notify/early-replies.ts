// Retries can bring a reply before what it answers. It waits as a thread of its own.

import type { App } from "../platform/app.ts";
import { each, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import { STRANGER } from "./messages.ts";
import type { RequestState } from "./states.ts";
import { type Ends, moveThread, roleIn } from "./threads.ts";

const MOST_ADOPTED = 20;

interface EarlyReply extends Ends {
  id: string;
  /** Its own id, or that of the early reply which it follows. */
  threadId: string;
  move: RequestState | null;
  isOriginRegistered: number;
}

/** The replies that wait for `uri`, with what has followed them, oldest first. */
export function findEarlyReplies(app: App, uri: string): Promise<EarlyReply[]> {
  return app.db.all<EarlyReply>(sql`
    WITH waiting AS (SELECT id FROM notify_messages WHERE awaits = ${uri}
      ORDER BY sender = ${STRANGER}, id LIMIT ${MOST_ADOPTED})
    SELECT id, coalesce(thread_id, id) AS thread_id, sender, origin, target, move,
      origin IN (SELECT name FROM notify_services) AS is_origin_registered
    FROM notify_messages WHERE id IN waiting OR thread_id IN waiting ORDER BY id`);
}

/** Takes those whose senders have a part in the thread into it, and makes their moves. */
export function adoptReplies(
  change: Change,
  first: Ends & { id: string },
  replies: EarlyReply[],
): void {
  const adopted = new Set<string>();
  for (const reply of replies) {
    const role = roleIn(first, reply, Boolean(reply.isOriginRegistered));
    if (role && reply.id === reply.threadId && reply.id !== first.id) adopted.add(reply.id);
    if (adopted.has(reply.threadId)) moveThread(change, first.id, reply.move, role);
  }
  if (adopted.size === 0) return;
  const ids = each([...adopted]);
  change.add(sql`
    UPDATE notify_messages SET thread_id = ${first.id}, awaits = NULL
    WHERE id IN ${ids} OR thread_id IN ${ids}`);
}
