import type { App } from "../app.ts";
import type { TaskMessage } from "../bindings.ts";
import { each, sql } from "../db/sql.ts";
import { BeingRestored } from "../invocation.ts";
import { log } from "../log/logger.ts";
import { FetchError } from "../net/fetch.ts";
import { HOUR } from "../time.ts";
import { failSpan, keepTrace, renameSpan } from "../tracing/spans.ts";
import { Change, SWEEP_AFTER, type Task, type TaskRun } from "./change.ts";
import { sendTasks } from "./queue.ts";

const TASKS_PER_SWEEP = 300;

export type TaskTable = ReadonlyMap<string, Task<never>>;

/** For the log. */
export interface Ending {
  kind: string | null;
  outcome: "done" | "done before" | "dead letter" | "to be retried";
}

const DONE_BEFORE: Ending = { kind: null, outcome: "done before" };

interface TaskRow {
  id: string;
  kind: string;
  payload: string;
  /** How often the sweep has sent it again. */
  sweeps: number;
  /** How often it has been left to the sweep after failing. */
  deadLetters: number;
}

interface LoadedTask extends TaskRow {
  task: Task<never>;
  payload: never;
}

async function loadTask(app: App, tasks: TaskTable, id: string): Promise<LoadedTask | null> {
  const row = await app.db.first<TaskRow>(
    sql`SELECT id, kind, payload, sweeps, dead_letters FROM tasks WHERE id = ${id}`,
  );
  if (!row) return null;
  const task = tasks.get(row.kind);
  if (!task) throw new Error(`No task of the kind ${row.kind} is known`);
  return { ...row, task, payload: JSON.parse(row.payload) as never };
}

export function reportFailure(error: unknown): void {
  failSpan(error instanceof FetchError ? error.message : "Failed; see the log");
  if (error instanceof FetchError || error instanceof BeingRestored)
    log.warning("A task must wait", { cause: error.message });
  else log.error("A task failed", { error });
}

/** Runs a task and strikes it off. Throws if the queue is to try it again. */
export async function runTask(
  app: App,
  tasks: TaskTable,
  { task: id, hint }: TaskMessage,
  { interrupted, release }: Omit<TaskRun, "id">,
): Promise<Ending> {
  const [loaded] = await Promise.all([
    loadTask(app, tasks, id),
    hint && tasks.get(hint.kind)?.prefetch?.(app, hint.payload as never),
  ]);
  if (!loaded) return DONE_BEFORE;
  const { task, kind, payload, sweeps, deadLetters } = loaded;
  renameSpan(`task ${kind}`);
  keepTrace(app);
  const change = new Change(app, { finishes: id });
  try {
    // It may have been killed after a release. Only a message that is kept comes back `interrupted`.
    await task.run(change, payload, { id, interrupted, release: sweeps > 0 ? () => {} : release });
  } catch (error) {
    // A server that was out of reach for a whole round of the queue's tries gets one try a round.
    if (!(deadLetters > 0 && error instanceof FetchError && error.failure === "unreachable"))
      throw error;
    reportFailure(error);
    return bury(app, loaded);
  }
  // Not committed: either a twin message finished the task, or it lost a race with another
  // change. Then a second run, which sees that change, settles it.
  if (!(await change.commit()) && (await loadTask(app, tasks, id))) {
    throw new Error(`The task ${kind} lost a race, and will run again`);
  }
  return { kind, outcome: "done" };
}

async function bury(
  app: App,
  { id, kind, task, payload, deadLetters }: LoadedTask,
): Promise<Ending> {
  if (task.giveUp && deadLetters + 1 >= (task.patience ?? 1)) {
    log.error("Gave up on a task that keeps failing", { task: id, kind });
    const change = new Change(app, { finishes: id });
    await task.giveUp(change, payload);
    await change.commit();
  } else {
    await app.db.write(sql`UPDATE tasks SET dead_letters = dead_letters + 1 WHERE id = ${id}`);
  }
  return { kind, outcome: "dead letter" };
}

/** The queue has given up on a task's message. The task ends, or is left to the sweep. */
export async function buryTask(app: App, tasks: TaskTable, id: string): Promise<Ending> {
  const loaded = await loadTask(app, tasks, id);
  return loaded ? bury(app, loaded) : DONE_BEFORE;
}

/** Enqueues again what a crash, a lost message or a spent quota left unfinished. */
export async function sweepTasks(app: App): Promise<void> {
  const now = Date.now();
  const overdue = await app.db.all<{ id: string }>(
    sql`SELECT id FROM tasks WHERE sweep_at <= ${now} ORDER BY sweep_at LIMIT ${TASKS_PER_SWEEP}`,
  );
  const [oldest] = overdue;
  if (!oldest) return;
  // A trial: while D1 reads but does not write, each message would do its work and fail to commit.
  await app.db.write(sql`UPDATE tasks SET sweeps = sweeps WHERE id = ${oldest.id}`);
  // Sent first: while the queue refuses, the sweep writes no more and the wait does not grow.
  await sendTasks(app, overdue);
  await app.db.write(sql`
    UPDATE tasks SET sweeps = sweeps + 1,
      sweep_at = ${now} + min(${SWEEP_AFTER} << min(sweeps + 1, 10), ${HOUR})
    WHERE id IN ${each(overdue.map(({ id }) => id))}`);
}

export async function hasTaskFor(app: App, subject: string): Promise<boolean> {
  return (await app.db.first(sql`SELECT 1 FROM tasks WHERE subject = ${subject} LIMIT 1`)) !== null;
}
