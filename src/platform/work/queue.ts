import type { App } from "../app.ts";
import { chunks } from "../lists.ts";
import { DAY, SECOND } from "../time.ts";
import { currentTraceparent, keepTrace } from "../tracing/spans.ts";

const MESSAGES_PER_SEND = 100;
export const LONGEST_DELAY = DAY / 2;

export interface DueTask {
  id: string;
  /** In milliseconds. */
  delay?: number;
}

/** Sends each task's id to the queue. A task due too late for a queue delay waits for the sweep. */
export async function sendTasks(app: App, tasks: DueTask[]): Promise<void> {
  const traceparent = currentTraceparent();
  keepTrace(app);
  const messages = tasks
    .filter(({ delay = 0 }) => delay <= LONGEST_DELAY)
    .map(({ id, delay = 0 }) => ({
      body: { task: id, requestId: app.requestId, traceparent },
      ...(delay > 0 && { delaySeconds: Math.ceil(delay / SECOND) }),
    }));
  for (const batch of chunks(messages, MESSAGES_PER_SEND)) await app.env.QUEUE.sendBatch(batch);
}
