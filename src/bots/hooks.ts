import type { Actor } from "../accounts/actor.ts";
import type { Account, Bot, Notification, Post, Server } from "./types.ts";

/** Each hook runs from the queue, once its event is stored. One that throws is tried again. */
export interface Hooks {
  /** The usernames that the hooks run for. By default, every account of the server. */
  accounts?: readonly string[];
  /** How often `onSchedule` runs, such as `"15m"` or `"7d"`. By default `"1h"`. */
  every?: string;

  onFollow?(bot: Bot, follower: Account): unknown;
  onUnfollow?(bot: Bot, follower: Account): unknown;
  /** A post mentions the bot, and neither `onMessage` nor `onReply` takes it. */
  onMention?(bot: Bot, post: Post): unknown;
  /** A post answers one of the bot's, and `onMessage` does not take it. */
  onReply?(bot: Bot, post: Post): unknown;
  /** A direct message. */
  onMessage?(bot: Bot, post: Post): unknown;
  onLike?(bot: Bot, like: { post: Post; by: Account }): unknown;
  /** `emoji` is such as `🎉` or `:blobcat:`. */
  onReact?(bot: Bot, reaction: { post: Post; by: Account; emoji: string }): unknown;
  onBoost?(bot: Bot, boost: { post: Post; by: Account }): unknown;
  /** `choices` are the titles of the options. */
  onVote?(bot: Bot, vote: { post: Post; by: Account; choices: string[] }): unknown;
  /** Runs within a minute of being deployed, and then as `every` says. */
  onSchedule?(bot: Bot): unknown;

  onNotify?(server: Server, notification: Notification): unknown;
  /** True accepts the subscription and false rejects it. Undefined leaves it to `RELAY`. */
  onRelaySubscribe?(
    server: Server,
    subscriber: { host: string; account: Account },
  ): boolean | undefined | Promise<boolean | undefined>;
}

const HOOK_NAMES: string[] = [
  "onFollow",
  "onUnfollow",
  "onMention",
  "onReply",
  "onMessage",
  "onLike",
  "onReact",
  "onBoost",
  "onVote",
  "onSchedule",
  "onNotify",
  "onRelaySubscribe",
] satisfies (keyof Hooks)[];

/** Wrangler does not check types, and a misspelt option would otherwise be silently ignored. */
export function checkHooks(hooks: Hooks): void {
  const known = ["accounts", "every", ...HOOK_NAMES];
  for (const [name, value] of Object.entries(hooks)) {
    if (!known.includes(name)) {
      throw new TypeError(`hooks.${name} is unknown; there are ${known.join(", ")}`);
    }
    if (HOOK_NAMES.includes(name) && value !== undefined && typeof value !== "function") {
      throw new TypeError(`hooks.${name} must be a function`);
    }
  }
  const { accounts = [] } = hooks;
  if (
    !Array.isArray(accounts) ||
    accounts.some((name) => typeof name !== "string" || /@/.test(name))
  ) {
    throw new TypeError('hooks.accounts must be a list of usernames, such as ["greeter"]');
  }
}

export function canAct({ host, hidden, memorial }: Actor): boolean {
  return host === null && !hidden && !memorial;
}

export function serves({ accounts }: Hooks, account: Actor): boolean {
  if (!canAct(account)) return false;
  const username = account.username.toLowerCase();
  return accounts?.some((name) => name.toLowerCase() === username) ?? true;
}
