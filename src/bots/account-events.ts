import { type Actor, findActor } from "../accounts/actor.ts";
import { blocks, mutes } from "../follows/relationships.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import type { Post } from "../posts/post.ts";
import { findVisiblePost } from "../posts/visibility.ts";
import { createBot } from "./bot.ts";
import { type Hooks, serves } from "./hooks.ts";
import { admitAnswer, logPassedOver } from "./loops.ts";
import type { Call } from "./run.ts";
import type { Bot } from "./types.ts";
import { accountView, isAutomated, postView } from "./views.ts";

/** What somebody did to an account. It is stored in tasks, so old forms must stay readable. */
export type Deed =
  | { hook: "onFollow" | "onUnfollow" }
  | { hook: "onMention" | "onReply" | "onMessage"; post: string; isInThread: boolean }
  | { hook: "onLike" | "onBoost"; post: string }
  | { hook: "onReact"; post: string; emoji: string }
  | { hook: "onVote"; post: string; choices: string[] };

export type AccountEvent = Deed & { account: string; actor: string; isByHook: boolean };

function invoke(
  app: App,
  hooks: Hooks,
  bot: Bot,
  event: AccountEvent,
  { account, other, row }: { account: Actor; other: Actor; row: Post | null },
): unknown {
  const by = accountView(app, other);
  if (event.hook === "onFollow" || event.hook === "onUnfollow") return hooks[event.hook]?.(bot, by);
  if (!row) return;
  const post = postView(app, row, row.authorId === account.id ? account : other);
  switch (event.hook) {
    case "onMention":
    case "onReply":
    case "onMessage":
      return hooks[event.hook]?.(bot, post);
    case "onLike":
    case "onBoost":
      return hooks[event.hook]?.(bot, { post, by });
    case "onReact":
      return hooks.onReact?.(bot, { post, by, emoji: event.emoji });
    case "onVote":
      return hooks.onVote?.(bot, { post, by, choices: event.choices });
  }
}

/** Null if the hook should not run after all. A run that has `begun` to act is no new answer. */
export async function prepareAccountEvent(
  change: Change,
  hooks: Hooks,
  event: AccountEvent,
  begun: boolean,
): Promise<Call | null> {
  const { app } = change;
  const [account, other, isSilenced] = await Promise.all([
    findActor(app, event.account),
    findActor(app, event.actor),
    app.db.value(sql`SELECT ${blocks(event.account, event.actor)}
      OR ${mutes(event.account, event.actor, "notifications")}`),
  ]);
  if (!account || !serves(hooks, account) || !other || other.hidden || isSilenced) return null;
  const [row, withFirstAction] = await Promise.all([
    "post" in event ? findVisiblePost(app, account, event.post) : null,
    begun
      ? undefined
      : admitAnswer(change, {
          account: account.id,
          other: other.id,
          kind: event.isByHook || isAutomated(other) ? "bot" : "person",
          isInThread: "isInThread" in event && event.isInThread,
        }),
  ]);
  if (withFirstAction === null) {
    logPassedOver({ hook: event.hook, account: account.username, actor: other.uri });
    return null;
  }
  return {
    withFirstAction,
    invoke: (run) => invoke(app, hooks, createBot(run, account), event, { account, other, row }),
  };
}
