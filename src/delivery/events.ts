import { defineEvent } from "../platform/work/events.ts";
import type { OutboxEntry } from "./outbox.ts";

/** A message has been put in the outbox. */
export const messageQueued = defineEvent<OutboxEntry>("message queued");

/** These inboxes answered `410`. */
export const inboxesGone = defineEvent<string[]>("inboxes gone");
