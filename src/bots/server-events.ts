// The hooks that belong to no account.

import { findLocalActor } from "../accounts/actor.ts";
import { notificationReceived } from "../notify/events.ts";
import { findNotification, type Message } from "../notify/messages.ts";
import { sendNotification } from "../notify/send.ts";
import { countSentIn } from "../notify/threads.ts";
import type { Sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import type { Change } from "../platform/work/change.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { subscriptionRequested } from "../relay/events.ts";
import { decideSubscription } from "../relay/subscribers.ts";
import { findSubscription } from "../relay/subscription.ts";
import { createBot } from "./bot.ts";
import { canAct, type Hooks } from "./hooks.ts";
import { admitAnswer, logPassedOver } from "./loops.ts";
import type { Run } from "./run.ts";
import { hookTask } from "./task.ts";
import type { Server } from "./types.ts";
import { accountView } from "./views.ts";

/** A review has a few rounds, of a few notifications each. */
const ANSWERS_PER_THREAD = 20;

function createServer(run: Run): Server {
  return {
    origin: run.app.origin,
    state: run.stateOf(""),
    async bot(username) {
      const actor = found(await findLocalActor(run.app, username), `The account ${username}`);
      insist(canAct(actor), `The account ${username} is suspended, deleted or a memorial`);
      return createBot(run, actor);
    },
    notify: (notification) =>
      run.act("notify", async (change) => {
        await sendNotification(change, notification);
      }),
  };
}

async function admitNotification(change: Change, message: Message): Promise<Sql | null> {
  if ((await countSentIn(change.app, message.threadId)) >= ANSWERS_PER_THREAD) return null;
  return admitAnswer(change, {
    account: "",
    other: message.sender,
    kind: "service",
    isInThread: false,
  });
}

export function notifyHook(hooks: Hooks): Feature {
  const { task, start } = hookTask<{ hook: "onNotify"; id: string }>(
    "run-notify-hook",
    async (change, { id }, begun) => {
      const stored = await findNotification(change.app, id);
      if (!stored?.service) return null;
      const withFirstAction = begun ? undefined : await admitNotification(change, stored);
      if (withFirstAction === null) {
        logPassedOver({ hook: "onNotify", actor: stored.sender });
        return null;
      }
      const notification = { ...stored.view, pattern: stored.pattern };
      return {
        withFirstAction,
        invoke: (run) => hooks.onNotify?.(createServer(run), notification),
      };
    },
  );
  const listener = on(notificationReceived, (change, { id, registered }) => {
    if (hooks.onNotify && registered) start(change, { hook: "onNotify", id });
  });
  return { tasks: [task], listeners: [listener] };
}

export function relayHook(hooks: Hooks): Feature {
  const { task, start } = hookTask<{ hook: "onRelaySubscribe"; id: string }>(
    "run-relay-hook",
    async ({ app }, { id }) => {
      const subscription = await findSubscription(app, id);
      if (subscription?.state !== "pending" || subscription.actor.hidden) return null;
      const { actor } = subscription;
      const subscriber = { host: String(actor.host), account: accountView(app, actor) };
      return {
        async invoke(run) {
          const verdict = await hooks.onRelaySubscribe?.(createServer(run), subscriber);
          // Untyped code may say no with null or 0, which must not let a server in.
          insist(
            verdict === undefined || typeof verdict === "boolean",
            "It must give true, false or undefined",
          );
          await run.act("decide", (change) => decideSubscription(change, id, verdict));
        },
      };
    },
  );
  const listener = on(subscriptionRequested, (change, { id, hold }) => {
    if (!hooks.onRelaySubscribe) return;
    hold();
    start(change, { hook: "onRelaySubscribe", id });
  });
  return { tasks: [task], listeners: [listener] };
}
