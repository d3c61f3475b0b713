import { messageOf } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { log } from "../platform/log/logger.ts";
import type { Change, Task } from "../platform/work/change.ts";
import { type Call, forgetSteps, loadSteps, Run } from "./run.ts";

/** Rounds of four tries each. */
const PATIENCE = 3;

export interface HookTask<Event> {
  task: Task<never>;
  start(change: Change, event: Event): void;
}

/** The task that runs some hooks. `prepare` loads what one needs, or gives null if it should not run. */
export function hookTask<Event extends { hook: string }>(
  kind: string,
  prepare: (change: Change, event: Event, begun: boolean) => Promise<Call | null>,
): HookTask<Event> {
  const task: Task<{ run: string; event: Event }> = {
    kind,
    patience: PATIENCE,
    giveUp(change, { run, event }) {
      log.error("Gave up on a hook that keeps throwing", { hook: event.hook });
      change.add(forgetSteps(run));
    },
    async run(change, payload, { id: taskId }) {
      const { app } = change;
      const { run: id, event } = payload;
      const steps = await loadSteps(app, id);
      const call = await prepare(change, event, steps.size > 0);
      if (call) {
        const run = new Run(app, { id, taskId, steps, withFirstAction: call.withFirstAction });
        const outcome = await run
          .play(change, () => call.invoke(run))
          .catch((cause: unknown) => {
            throw new Error(`The hook ${event.hook} threw: ${messageOf(cause)}`, { cause });
          });
        if (outcome === "paused") return change.enqueue(task, payload);
      }
      change.add(forgetSteps(id));
    },
  };
  return { task, start: (change, event) => change.enqueue(task, { run: newId(), event }) };
}
