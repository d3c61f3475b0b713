import { type Actor, isLocal } from "../accounts/actor.ts";
import { actorDeleted } from "../accounts/events.ts";
import { sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { type AccountEvent, prepareAccountEvent } from "./account-events.ts";
import { checkHooks, type Hooks } from "./hooks.ts";
import { accountListeners } from "./listeners.ts";
import { schedule } from "./schedule.ts";
import { notifyHook, relayHook } from "./server-events.ts";
import { hookTask } from "./task.ts";

function forget(change: Change, actor: Actor): void {
  if (!isLocal(actor)) return;
  change.add(
    sql`DELETE FROM bot_state WHERE owner = ${actor.id}`,
    sql`DELETE FROM bot_streaks WHERE account_id = ${actor.id}`,
    sql`DELETE FROM bot_schedules WHERE account_id = ${actor.id}`,
  );
}

/** Every task is there even without its hook, to end what an earlier deploy enqueued. */
export function bots(hooks: Hooks): Feature {
  checkHooks(hooks);
  const accountHook = hookTask<AccountEvent>("run-account-hook", (change, event, begun) =>
    prepareAccountEvent(change, hooks, event, begun),
  );
  const parts: Feature[] = [
    { tasks: [accountHook.task], listeners: accountListeners(hooks, accountHook) },
    { listeners: [on(actorDeleted, forget)] },
    schedule(hooks),
    notifyHook(hooks),
    relayHook(hooks),
  ];
  return {
    tasks: parts.flatMap(({ tasks = [] }) => tasks),
    listeners: parts.flatMap(({ listeners = [] }) => listeners),
    sweeps: parts.flatMap(({ sweeps = [] }) => sweeps),
  };
}
