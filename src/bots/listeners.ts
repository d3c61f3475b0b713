import { type Actor, findActor, findActorsByUri } from "../accounts/actor.ts";
import { followEnded, followStarted } from "../follows/follow.ts";
import { distinct } from "../platform/lists.ts";
import { isLocalUri } from "../platform/origin.ts";
import { HOUR } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";
import { type Listener, on } from "../platform/work/feature.ts";
import { voteCast } from "../polls/vote.ts";
import { postStored, type StoredPost } from "../posts/events.ts";
import type { Post } from "../posts/post.ts";
import { postLiked } from "../reactions/likes.ts";
import type { AccountEvent, Deed } from "./account-events.ts";
import { type Hooks, serves } from "./hooks.ts";
import { isByHook } from "./run.ts";
import type { HookTask } from "./task.ts";

/** The most specific hook that there is for a post, as it concerns `account`. */
function hookFor(
  hooks: Hooks,
  { post, parent }: StoredPost,
  account: Actor,
): "onMessage" | "onReply" | "onMention" | null {
  const isAddressed = [...post.recipients, ...post.blindRecipients].includes(account.uri);
  if (hooks.onMessage && post.visibility === "direct" && isAddressed) return "onMessage";
  if (hooks.onReply && parent?.authorId === account.id) return "onReply";
  return hooks.onMention && post.mentions.includes(account.uri) ? "onMention" : null;
}

/** A post that was fetched for context just before its Create came is never stored as fresh. */
function isNews({ post, fresh }: StoredPost): boolean {
  return fresh || post.createdAt > Date.now() - HOUR;
}

/** Turns what happens to accounts into tasks. Without a hook for an event, nothing is read or written. */
export function accountListeners(hooks: Hooks, { start }: HookTask<AccountEvent>): Listener[] {
  function tell(change: Change, account: Actor | null, actor: Actor, deed: Deed): void {
    if (!hooks[deed.hook] || !account || account.id === actor.id || !serves(hooks, account)) return;
    const event = { ...deed, account: account.id, actor: actor.id, isByHook: isByHook(change) };
    start(change, event);
  }

  async function tellAuthor(change: Change, post: Post, actor: Actor, deed: Deed): Promise<void> {
    if (!hooks[deed.hook] || !post.local) return;
    tell(change, await findActor(change.app, post.authorId), actor, deed);
  }

  async function onPost(change: Change, stored: StoredPost): Promise<void> {
    const { app } = change;
    const { post, author, parent, original } = stored;
    if (!isNews(stored)) return;
    if (original)
      return tellAuthor(change, original, author, { hook: "onBoost", post: original.id });
    const named = [
      ...(hooks.onMention ? post.mentions : []),
      ...(hooks.onMessage && post.visibility === "direct"
        ? [...post.recipients, ...post.blindRecipients]
        : []),
    ];
    const [addressed, answered] = await Promise.all([
      findActorsByUri(
        app,
        named.filter((uri) => isLocalUri(app, uri)),
      ),
      hooks.onReply && parent?.local ? findActor(app, parent.authorId) : null,
    ]);
    const isInThread = Boolean(parent?.inReplyTo);
    for (const account of distinct([
      ...addressed.filter(({ id }) => id !== answered?.id),
      answered,
    ])) {
      const hook = hookFor(hooks, stored, account);
      if (hook) tell(change, account, author, { hook, post: post.id, isInThread });
    }
  }

  return [
    on(postStored, onPost),
    on(followStarted, (change, { follower, followee }) =>
      tell(change, followee, follower, { hook: "onFollow" }),
    ),
    on(followEnded, (change, { follower, followee, follow }) => {
      if (follow.state !== "pending") tell(change, followee, follower, { hook: "onUnfollow" });
    }),
    on(postLiked, (change, { post, actor, emoji }) =>
      tellAuthor(
        change,
        post,
        actor,
        emoji ? { hook: "onReact", post: post.id, emoji } : { hook: "onLike", post: post.id },
      ),
    ),
    on(voteCast, (change, { post, voter, choices }) =>
      tellAuthor(change, post, voter, {
        hook: "onVote",
        post: post.id,
        choices: distinct(choices.map((choice) => post.poll?.options[choice]?.title)),
      }),
    ),
  ];
}
