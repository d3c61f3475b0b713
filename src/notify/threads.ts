import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { each, empty, sql } from "../platform/db/sql.ts";
import { distinct } from "../platform/lists.ts";
import type { Change } from "../platform/work/change.ts";
import type { ReceivedNotification } from "../validation/index.ts";
import { type Message, SELF, STRANGER, selectMessages } from "./messages.ts";
import { findService } from "./services.ts";
import { isAnnouncement, MOVES, type RequestState, type Role } from "./states.ts";

export type Ends = Pick<Message, "sender" | "origin" | "target">;

/** The first message of each thread, newest first. */
export function listThreads(app: App, page: PageRequest, state?: RequestState): Promise<Message[]> {
  const inState = state === undefined ? empty : sql`AND m.state = ${state}`;
  return selectMessages(app, sql`m.thread_id IS NULL ${inState} ${pageClause("m.id", page)}`);
}

/** Oldest first. Empty if no thread begins with `id`. */
export async function readThread(app: App, id: string): Promise<Message[]> {
  const parts = await Promise.all([
    selectMessages(app, sql`m.id = ${id} AND m.thread_id IS NULL`),
    selectMessages(app, sql`m.thread_id = ${id} ORDER BY m.id`),
  ]);
  return parts.flat();
}

/** The end of a thread for which a message speaks. Null if its sender has no part in it. */
export function roleIn(first: Ends, reply: Ends, isOriginRegistered: boolean): Role | null {
  if (reply.sender === SELF) {
    if (first.sender === SELF) return reply.target === first.target ? "requester" : null;
    return reply.target === first.origin ? "responder" : null;
  }
  if (reply.sender === STRANGER) {
    // A stranger's `origin` is only a claim, so it counts only where nobody could prove it.
    if (isOriginRegistered) return null;
    if (first.sender === SELF) return reply.origin === first.target ? "responder" : null;
    return first.sender === STRANGER && reply.origin === first.origin ? "requester" : null;
  }
  if (first.sender !== SELF && reply.sender === first.origin) return "requester";
  return reply.sender === first.target ? "responder" : null;
}

/** The ids of what a notification may answer, the likeliest first. */
export function answeredBy(view: ReceivedNotification): string[] {
  // PCI's Undo has no `inReplyTo`, and names the request only as its object.
  const namesRequest = !isAnnouncement(view) && !view.types.includes("Offer");
  return distinct([view.inReplyTo, namesRequest ? view.object.id : null]);
}

/** The thread that a notification continues: its first message, and the sender's role in it. */
export async function findThread(
  app: App,
  view: ReceivedNotification,
  reply: Ends,
): Promise<{ first: Message; role: Role } | null> {
  const answered = answeredBy(view);
  if (answered.length === 0) return null;
  const [claimed, ...candidates] = await Promise.all([
    reply.sender === STRANGER ? findService(app, reply.origin) : null,
    ...answered.map((uri) =>
      selectMessages(
        app,
        sql`m.id IN (SELECT coalesce(thread_id, id) FROM notify_messages WHERE uri = ${uri})
          ORDER BY m.sender = ${STRANGER}, m.id`,
      ),
    ),
  ]);
  for (const first of candidates.flat()) {
    const role = roleIn(first, reply, claimed !== null);
    if (role) return { first, role };
  }
  return null;
}

/** Does nothing if the move is the other end's to make, or comes too late. */
export function moveThread(
  change: Change,
  firstId: string,
  to: RequestState | null,
  role: Role | null,
): void {
  if (to === null || MOVES[to].by !== role) return;
  change.add(sql`
    UPDATE notify_messages SET state = ${to}
    WHERE id = ${firstId} AND state IS NOT NULL AND state NOT IN ${each(MOVES[to].tooLateAfter)}`);
}

export async function countSentIn(app: App, threadId: string): Promise<number> {
  const count = await app.db.value<number>(sql`
    SELECT count(*) FROM notify_messages INDEXED BY notify_messages_by_thread
    WHERE thread_id = ${threadId} AND sender = ${SELF}`);
  return count ?? 0;
}
