import type { TaskMessage } from "../bindings.ts";
import type { Open } from "../invocation.ts";
import { log } from "../log/logger.ts";
import { buryTask, type Ending, reportFailure, runTask, type TaskTable } from "./tasks.ts";

const DEAD_LETTER_QUEUE = /dead[-_]?letter|dlq/i;

export interface Receipt {
  queue: string;
  message: Message<TaskMessage>;
  /** Lets the queue go on to its next message while this invocation still runs. */
  moveOn(): void;
}

/** Runs a message's task, tells the queue how it went, and writes the invocation's `info` line. */
export async function consume(
  open: Open,
  tasks: TaskTable,
  { queue, message, moveOn }: Receipt,
): Promise<void> {
  const { attempts, body } = message;
  const task = String(body?.task);
  let isAcknowledged = false;
  const release = (): void => {
    message.ack();
    isAcknowledged = true;
    moveOn();
  };

  let ending: Ending;
  try {
    const app = await open();
    ending = await (DEAD_LETTER_QUEUE.test(queue)
      ? buryTask(app, tasks, task)
      : runTask(app, tasks, body, { interrupted: attempts > 1, release }));
    if (!isAcknowledged) message.ack();
  } catch (error) {
    reportFailure(error);
    ending = { kind: null, outcome: "to be retried" };
    // Once the message is gone, it is the sweep that tries again.
    if (!isAcknowledged) message.retry({ delaySeconds: 2 ** attempts });
  }
  log.info("task", { task, attempts, ...ending });
}
