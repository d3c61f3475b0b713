import { ACTIVITY_JSON } from "../activitypub/context.ts";
import { type OutgoingActivity, withContext } from "../activitypub/write.ts";
import { columnsAndValues, each, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { distinct } from "../platform/lists.ts";
import { isLocalUri } from "../platform/origin.ts";
import type { Change } from "../platform/work/change.ts";
import { enqueueBatches } from "./deliver.ts";
import { messageQueued } from "./events.ts";
import { fanOut } from "./fan-out.ts";
import type { Audience, OutboxEntry } from "./outbox.ts";

export interface SendOptions extends Audience {
  /** What the message is about, so that a later one can `withdraw` it. */
  topic?: string | undefined;
  /** Sign the activity itself too, so that others can forward it. Only for what is public. */
  forwardable?: boolean | undefined;
}

export type Message = Pick<OutboxEntry, "sender" | "activity" | "type" | "body"> & {
  headers?: Record<string, string>;
};

/** The one sending path. Nothing leaves until `change` commits, and then it cannot be lost. */
export async function sendMessage(
  change: Change,
  message: Message,
  { followersOf, topic, forwardable = false, ...options }: SendOptions,
): Promise<void> {
  const inboxes = distinct(options.inboxes ?? []).filter((url) => !isLocalUri(change.app, url));
  if (followersOf === undefined && inboxes.length === 0) return;
  const entry: OutboxEntry = {
    ...message,
    id: newId(),
    topic: topic ?? null,
    headers: { "Content-Type": ACTIVITY_JSON, ...message.headers },
    audience: { followersOf, inboxes },
    createdAt: Date.now(),
  };
  change.add(sql`INSERT INTO outbox ${columnsAndValues(entry)}`);
  if (followersOf === undefined && !forwardable) enqueueBatches(change, entry.id, inboxes);
  else
    change.enqueue(fanOut, { outbox: entry.id, followersOf, forwardable }, { subject: entry.id });
  await change.emit(messageQueued, entry);
}

/** Sends an activity of one of our own actors, signed by that actor. */
export function send(
  change: Change,
  activity: OutgoingActivity,
  options: SendOptions,
): Promise<void> {
  const { id, type, actor } = activity;
  const sender = new URL(String(actor)).pathname;
  const body = JSON.stringify(withContext(activity));
  return sendMessage(change, { sender, activity: id, type, body }, options);
}

/** Stops whatever is still on its way about `topics`, so that it cannot follow its own undoing. */
export function withdraw(change: Change, ...topics: string[]): void {
  change.add(sql`DELETE FROM outbox WHERE topic IN ${each(topics)}`);
}

export function withdrawAllOf(change: Change, sender: string): void {
  change.add(sql`DELETE FROM outbox WHERE sender = ${sender}`);
}
