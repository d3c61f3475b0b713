import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import { type Change, perform } from "../platform/work/change.ts";
import { StateBuffer } from "./state.ts";
import type { State } from "./types.ts";

/** Each may take ten of the invocation's 50 queries. */
const ACTIONS_PER_INVOCATION = 4;
const CALLS_PER_RUN = 200;
/** In characters. A longer result might not fit a row, and is read afresh on each try. */
const LONGEST_READ = 500_000;

const hookChanges = new WeakSet<Change>();

/** Whether it is a hook that makes this change. */
export function isByHook(change: Change): boolean {
  return hookChanges.has(change);
}

export function forgetSteps(run: string): Sql {
  return sql`DELETE FROM bot_steps WHERE run = ${run}`;
}

/** The results of a run's finished steps, as JSON, by the steps' names. */
export async function loadSteps(app: App, run: string): Promise<Map<string, string>> {
  const rows = await app.db.all<{ step: string; result: string }>(
    sql`SELECT step, result FROM bot_steps WHERE run = ${run}`,
  );
  return new Map(rows.map(({ step, result }) => [step, result]));
}

/** A hook with its event loaded. */
export interface Call {
  invoke(run: Run): unknown;
  /** Commits with the run's first action. */
  withFirstAction?: Sql | undefined;
}

interface RunOptions extends Pick<Call, "withFirstAction"> {
  /** The same on every try, and in every task that carries the run on. */
  id: string;
  taskId: string;
  steps: Map<string, string>;
}

/**
 * One try of a hook. Each call that the hook makes is a step, named by its kind and its place among
 * those of that kind. A step commits together with its result, which later tries are given instead.
 */
export class Run {
  readonly app: App;
  readonly #options: RunOptions;
  readonly #calls = new Map<string, number>();
  readonly #states = new Map<string, StateBuffer>();
  readonly #paused = Promise.withResolvers<"paused">();
  /** What to write with the next action. A read matters only once an action may depend on it. */
  #unsaved: Sql[];
  #queue: Promise<unknown> = Promise.resolve();
  #actions = 0;
  #hasProgressed = false;
  #callsMade = 0;

  constructor(app: App, options: RunOptions) {
    this.app = app;
    this.#options = options;
    this.#unsaved = options.withFirstAction ? [options.withFirstAction] : [];
  }

  /** Runs the hook until it ends or has used up this invocation. Only one that ends saves its state. */
  async play(change: Change, hook: () => unknown): Promise<"ended" | "paused"> {
    const ended = async (): Promise<"ended"> => {
      try {
        await hook();
      } finally {
        // A call that the hook did not wait for must not outlive the task.
        await this.#queue;
      }
      return "ended";
    };
    const outcome = await Promise.race([ended(), this.#paused.promise]);
    if (outcome === "ended") for (const state of this.#states.values()) state.save(change);
    return outcome;
  }

  stateOf(owner: string): State {
    const state = this.#states.get(owner) ?? new StateBuffer(this.app, owner);
    this.#states.set(owner, state);
    return state.handle;
  }

  read<Result>(kind: string, load: () => Promise<Result>): Promise<Result> {
    return this.#step(kind, async (step) => {
      const result = await load();
      const fits = JSON.stringify(result).length <= LONGEST_READ;
      if (fits) this.#unsaved.push(this.#record(step, result));
      return result;
    });
  }

  act<Result>(kind: string, build: (change: Change) => Promise<Result>): Promise<Result> {
    return this.#step(kind, async (step) => {
      // Calls that failed are made again, so pausing after nothing but those would never end.
      if (this.#actions++ >= ACTIONS_PER_INVOCATION && this.#hasProgressed) return this.#pause();
      const { id, taskId } = this.#options;
      const result = await perform(this.app, async (change) => {
        hookChanges.add(change);
        // The queue may deliver the same task twice at once.
        change.require(sql`EXISTS (SELECT 1 FROM tasks WHERE id = ${taskId})
          AND NOT EXISTS (SELECT 1 FROM bot_steps WHERE run = ${id} AND step = ${step})`);
        const built = await build(change);
        change.add(...this.#unsaved, this.#record(step, built));
        return built;
      });
      this.#unsaved = [];
      this.#hasProgressed = true;
      return result;
    });
  }

  /** Steps happen one at a time, in the order of the calls. */
  #step<Result>(kind: string, work: (step: string) => Promise<Result>): Promise<Result> {
    const place = this.#calls.get(kind) ?? 0;
    this.#calls.set(kind, place + 1);
    const step = `${kind} ${place}`;
    const result = this.#queue.then(() => {
      insist(++this.#callsMade <= CALLS_PER_RUN, `A hook can make at most ${CALLS_PER_RUN} calls`);
      const earlier = this.#options.steps.get(step);
      return earlier === undefined ? work(step) : (JSON.parse(earlier) as Result);
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  #record(step: string, result: unknown): Sql {
    const json = JSON.stringify(result ?? null);
    return sql`INSERT OR IGNORE INTO bot_steps VALUES (${this.#options.id}, ${step}, ${json})`;
  }

  /** Leaves the hook waiting for good. An error would let its `catch` blocks run. */
  #pause(): Promise<never> {
    this.#paused.resolve("paused");
    return new Promise(() => {});
  }
}
