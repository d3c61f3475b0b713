import type { App } from "../app.ts";
import type { TaskMessage } from "../bindings.ts";
import { StorageError } from "../db/database.ts";
import { type Sql, sql } from "../db/sql.ts";
import { Refusal } from "../errors.ts";
import { newId } from "../ids.ts";
import { log } from "../log/logger.ts";
import { MINUTE } from "../time.ts";
import { type EventType, handlersOf } from "./events.ts";
import { LONGEST_DELAY, sendTasks } from "./queue.ts";

/** How long a task's message has to arrive before the sweep sends another. */
export const SWEEP_AFTER = 2 * MINUTE;

export interface TaskRun {
  /** The task's id, the same on every try. */
  id: string;
  /** An earlier try ended without finishing, perhaps killed by the CPU limit. */
  interrupted: boolean;
  /**
   * Lets the queue go on to its next message, for a task that has only slow servers left to wait
   * for. It must then end within the 30 s of `waitUntil`, or the sweep runs it again.
   */
  release(): void;
}

/**
 * Work that must happen. It may run more than once, but `change` commits only once: together
 * with the removal of the task. To be tried again, throw. If `change` has a requirement that is
 * not met, the task runs again, so it must then see for itself that there is nothing to do.
 */
export interface Task<Payload> {
  /** Stored with each task, so it can never be renamed. */
  readonly kind: string;
  run(change: Change, payload: Payload, run: TaskRun): Promise<void>;
  /**
   * Starts the reads that `run` will need, so that they share a round trip with that of the task's
   * row. For this the payload travels in the message too, so it must hold nothing but ids.
   */
  prefetch?(app: App, payload: Payload): Promise<unknown>;
  /** Ends the task once the queue has given up on it `patience` times. Without it, tries go on. */
  giveUp?(change: Change, payload: Payload): void | Promise<void>;
  readonly patience?: number;
}

/** For a task whose loss is no loss, such as fetching something that may be gone: ends it quietly. */
export const EXPENDABLE = { patience: 2, giveUp: (): void => {} };

interface EnqueueOptions {
  /** In milliseconds. */
  delay?: number;
  /** The id of what the task works on, for finding its unfinished work. */
  subject?: string;
}

interface NewTask extends EnqueueOptions {
  id: string;
  kind: string;
  payload: unknown;
  hint: TaskMessage["hint"];
}

function requirement(condition: Sql): Sql {
  return sql`INSERT INTO unmet_preconditions SELECT 1 WHERE (${condition}) IS NOT TRUE`;
}

/**
 * Everything that one happening writes, committed as one D1 transaction: its rows, the rows of
 * the features that listen, and the tasks that follow from it.
 */
export class Change {
  readonly app: App;
  readonly #statements: Sql[] = [];
  readonly #conditions: Sql[] = [];
  readonly #tasks: NewTask[] = [];
  readonly #finishes: string | undefined;

  /** A change that `finishes` a task removes it, and commits only if nobody else has. */
  constructor(app: App, { finishes }: { finishes?: string } = {}) {
    this.app = app;
    this.#finishes = finishes;
  }

  add(...statements: Sql[]): void {
    this.#statements.push(...statements);
  }

  /** Unless `condition` holds at this point of the transaction, none of it is written. */
  require(condition: Sql): void {
    this.#conditions.push(condition);
    this.add(requirement(condition));
  }

  /** After a failed commit: whether it failed on something that `before` required too. */
  async failsAgainAfter(before: Change): Promise<boolean> {
    const textOf = ({ sql, values }: Sql): string => sql + JSON.stringify(values);
    const earlier = new Set(before.#conditions.map(textOf));
    const repeated = this.#conditions.filter((condition) => earlier.has(textOf(condition)));
    if (repeated.length === this.#conditions.length) return true;
    const verdicts = repeated.map((condition) =>
      this.app.db.value(sql`SELECT (${condition}) IS TRUE`),
    );
    return (await Promise.all(verdicts)).includes(0);
  }

  enqueue<Payload>(task: Task<Payload>, payload: Payload, options: EnqueueOptions = {}): void {
    const { kind } = task;
    const hint = task.prefetch && { kind, payload };
    this.#tasks.push({ id: newId(), kind, payload, hint, ...options });
  }

  async emit<Data>(event: EventType<Data>, data: Data): Promise<void> {
    const handlers = handlersOf<Change, Data>(this.app, event);
    // Started together, so that their reads share a round trip.
    await Promise.all(handlers.map((handler) => handler(this, data)));
  }

  /** False if a requirement was not met, in which case nothing was written. */
  async commit(): Promise<boolean> {
    if (this.#tasks.length > 0) this.add(this.#insertTasks());
    const statements = [...this.#strikeOff(), ...this.#statements];
    if (statements.length === 0) return true;
    try {
      await this.app.db.batch(statements);
    } catch (error) {
      if (error instanceof StorageError && error.message.includes("precondition_unmet")) {
        return false;
      }
      throw error;
    }
    if (this.#tasks.length > 0) {
      this.app.defer(
        sendTasks(this.app, this.#tasks).catch((error: unknown) =>
          log.warning("The queue refused a message; the sweep will send it", { error }),
        ),
      );
    }
    return true;
  }

  #strikeOff(): Sql[] {
    const id = this.#finishes;
    if (id === undefined) return [];
    const removal = sql`DELETE FROM tasks WHERE id = ${id}`;
    // Most batches of deliveries write nothing else, and a removal alone can be repeated.
    if (this.#statements.length === 0) return [removal];
    return [requirement(sql`EXISTS (SELECT 1 FROM tasks WHERE id = ${id})`), removal];
  }

  #insertTasks(): Sql {
    const now = Date.now();
    const rows = this.#tasks.map(({ delay = 0, hint: _, ...task }) => ({
      ...task,
      sweepAt: now + delay + (delay > LONGEST_DELAY ? 0 : SWEEP_AFTER),
    }));
    return sql`
      INSERT INTO tasks (id, kind, payload, subject, sweep_at)
      SELECT value ->> 'id', value ->> 'kind', value -> 'payload', value ->> 'subject',
        value ->> 'sweepAt' FROM json_each(${rows})`;
  }
}

const TRIES = 4;

/** `unmet`: building it anew did not help, so no race is to blame. `outrun`: it lost every race. */
async function buildAndCommit<T>(
  app: App,
  build: (change: Change) => T | Promise<T>,
): Promise<{ result: T } | "unmet" | "outrun"> {
  let before: Change | undefined;
  for (let tries = 0; tries < TRIES; tries++) {
    const change = new Change(app);
    const result = await build(change);
    if (await change.commit()) return { result };
    if (before && (await change.failsAgainAfter(before))) return "unmet";
    before = change;
  }
  return "outrun";
}

const CHANGED_MEANWHILE = "It was changed at the same time; try again";

/**
 * Builds a change and commits it. One that loses a race is built again, from what is stored by
 * then. False if a requirement is still not met, which means that it has been done before.
 * Refuses with `503` if it keeps losing, so that nothing is acknowledged and then lost.
 */
export async function commit(app: App, build: (change: Change) => unknown): Promise<boolean> {
  const done = await buildAndCommit(app, build);
  if (done === "outrun")
    throw new Refusal(503, CHANGED_MEANWHILE, { headers: { "Retry-After": "5" } });
  return done !== "unmet";
}

/** As `commit`, for when a client waits: gives what `build` gave, or refuses with `409`. */
export async function perform<T>(app: App, build: (change: Change) => T | Promise<T>): Promise<T> {
  const done = await buildAndCommit(app, build);
  if (typeof done === "string") throw new Refusal(409, CHANGED_MEANWHILE);
  return done.result;
}
