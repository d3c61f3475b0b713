import type { App } from "../app.ts";
import type { TaskMessage } from "../bindings.ts";
import { each, sql } from "../db/sql.ts";
import { log } from "../log/logger.ts";
import { HOUR } from "../time.ts";
import { keepTrace, renameSpan } from "../tracing/spans.ts";
import { Change, SWEEP_AFTER, type Task } from "./change.ts";
import { sendTasks } from "./queue.ts";

const TASKS_PER_SWEEP = 300;

export type TaskTable = ReadonlyMap<string, Task<never>>;

interface LoadedTask {
  task: Task<never>;
  payload: never;
  deadLetters: number;
}

async function loadTask(app: App, tasks: TaskTable, id: string): Promise<LoadedTask | null> {
  const row = await app.db.first<{ kind: string; payload: string; deadLetters: number }>(
    sql`SELECT kind, payload, dead_letters FROM tasks WHERE id = ${id}`,
  );
  if (!row) return null;
  const task = tasks.get(row.kind);
  if (!task) throw new Error(`No task of the kind ${row.kind} is known`);
  return { task, payload: JSON.parse(row.payload) as never, deadLetters: row.deadLetters };
}

/** Runs a task and strikes it off. Gives its kind, or null if it was struck off already. */
export async function runTask(
  app: App,
  tasks: TaskTable,
  { task: id, hint }: TaskMessage,
  interrupted: boolean,
): Promise<string | null> {
  const [loaded] = await Promise.all([
    loadTask(app, tasks, id),
    hint && tasks.get(hint.kind)?.prefetch?.(app, hint.payload as never),
  ]);
  if (!loaded) return null;
  renameSpan(`task ${loaded.task.kind}`);
  keepTrace(app);
  const change = new Change(app, { finishes: id });
  await loaded.task.run(change, loaded.payload, { id, interrupted });
  // Not committed: either a twin message finished the task, or it lost a race with another
  // change. Then a second run, which sees that change, settles it.
  if (!(await change.commit()) && (await loadTask(app, tasks, id))) {
    throw new Error(`The task ${loaded.task.kind} lost a race, and will run again`);
  }
  return loaded.task.kind;
}

/** The queue has given up on a task's message. The task ends, or is left to the sweep. */
export async function buryTask(app: App, tasks: TaskTable, id: string): Promise<string | null> {
  const loaded = await loadTask(app, tasks, id);
  if (!loaded) return null;
  const { task, payload, deadLetters } = loaded;
  if (task.giveUp && deadLetters + 1 >= (task.patience ?? 1)) {
    log.error("Gave up on a task that keeps failing", { task: id, kind: task.kind });
    const change = new Change(app, { finishes: id });
    await task.giveUp(change, payload);
    await change.commit();
  } else {
    await app.db.write(sql`UPDATE tasks SET dead_letters = dead_letters + 1 WHERE id = ${id}`);
  }
  return task.kind;
}

/** Enqueues again what a crash, a lost message or a spent quota left unfinished. */
export async function sweepTasks(app: App): Promise<void> {
  const now = Date.now();
  const overdue = await app.db.all<{ id: string }>(
    sql`SELECT id FROM tasks WHERE sweep_at <= ${now} ORDER BY sweep_at LIMIT ${TASKS_PER_SWEEP}`,
  );
  if (overdue.length === 0) return;
  // Sent first: while the queue refuses, the sweep spends no writes and the wait does not grow.
  await sendTasks(app, overdue);
  await app.db.write(sql`
    UPDATE tasks SET sweeps = sweeps + 1,
      sweep_at = ${now} + min(${SWEEP_AFTER} << min(sweeps + 1, 10), ${HOUR})
    WHERE id IN ${each(overdue.map(({ id }) => id))}`);
}

export async function hasTaskFor(app: App, subject: string): Promise<boolean> {
  return (await app.db.first(sql`SELECT 1 FROM tasks WHERE subject = ${subject} LIMIT 1`)) !== null;
}
