import type { App } from "../app.ts";
import type { TaskMessage } from "../bindings.ts";
import { chunks } from "../lists.ts";
import { DAY, SECOND } from "../time.ts";
import { currentTraceparent, keepTrace } from "../tracing/spans.ts";

const MESSAGES_PER_SEND = 100;
/** So that a hundred messages stay under the 256 KB of one send. */
const LONGEST_HINT = 2000;
export const LONGEST_DELAY = DAY / 2;

export interface DueTask {
  id: string;
  hint?: TaskMessage["hint"];
  /** In milliseconds. */
  delay?: number;
}

/** Sends each task's id to the queue. A task due too late for a queue delay waits for the sweep. */
export async function sendTasks(app: App, tasks: DueTask[]): Promise<void> {
  const traceparent = currentTraceparent();
  keepTrace(app);
  const messages = tasks
    .filter(({ delay = 0 }) => delay <= LONGEST_DELAY)
    .map(({ id, hint, delay = 0 }) => ({
      body: {
        task: id,
        hint: JSON.stringify(hint ?? null).length <= LONGEST_HINT ? hint : undefined,
        requestId: app.requestId,
        traceparent,
      },
      ...(delay > 0 && { delaySeconds: Math.ceil(delay / SECOND) }),
    }));
  for (const batch of chunks(messages, MESSAGES_PER_SEND)) await app.env.QUEUE.sendBatch(batch);
}
