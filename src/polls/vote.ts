import { type Actor, findActor } from "../accounts/actor.ts";
import type { Poll, WirePost } from "../activitypub/types.ts";
import { writeActivity } from "../activitypub/write.ts";
import { send } from "../delivery/send.ts";
import type { App } from "../platform/app.ts";
import { each, empty, sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { distinct } from "../platform/lists.ts";
import { type Change, commit } from "../platform/work/change.ts";
import { defineEvent } from "../platform/work/events.ts";
import { hasEnded } from "../posts/document.ts";
import { findPostByUri, type Post, postExists } from "../posts/post.ts";
import { findVisiblePostByUri } from "../posts/visibility.ts";
import { scheduleClosing } from "./close.ts";

export interface Vote {
  post: Post;
  voter: Actor;
  /** Indexes into the poll's options. */
  choices: number[];
}

export const voteCast = defineEvent<Vote>("vote cast");

/** With `final`, the voter must not have voted at all; else only not for these choices. */
async function count(change: Change, vote: Vote, final: boolean): Promise<void> {
  const { post, voter, choices } = vote;
  const votes = sql`SELECT 1 FROM votes WHERE post_id = ${post.id} AND actor_id = ${voter.id}`;
  const clashing = final ? empty : sql`AND choice IN ${each(choices)}`;
  const increment = (path: string, condition = sql`1`): void =>
    change.add(sql`
      UPDATE posts SET poll = json_set(poll, ${path}, (poll ->> ${path}) + 1)
      WHERE id = ${post.id} AND ${condition}`);

  change.require(sql`${postExists(post.id)} AND NOT EXISTS (${votes} ${clashing})`);
  increment("$.voters", sql`NOT EXISTS (${votes})`);
  for (const choice of choices) increment(`$.options[${choice}].votes`);
  change.add(sql`
    INSERT INTO votes (post_id, actor_id, choice)
    SELECT ${post.id}, ${voter.id}, value FROM json_each(${choices})`);
  await change.emit(voteCast, vote);
}

/** As Mastodon does it: a Note for each choice, named as the option, to the poll's author alone. */
async function sendVote(change: Change, { post, voter, choices }: Vote, poll: Poll): Promise<void> {
  const author = found(await findActor(change.app, post.authorId), "Account");
  const to = [author.uri];
  for (const choice of choices) {
    const id = `${voter.uri}#votes/${newId()}`;
    const name = poll.options[choice]?.title;
    const note = { id, type: "Note", name, attributedTo: voter.uri, inReplyTo: post.uri, to };
    const create = writeActivity("Create", voter.uri, note, { id: `${id}/activity`, to });
    await send(change, create, { inboxes: [author.inbox] });
  }
}

/** A local account votes, once, in a poll that it may see. Refuses with `422` and the cause. */
export async function castVote(app: App, voter: Actor, post: Post, given: number[]): Promise<void> {
  const poll = found(post.poll, "Poll");
  const choices = distinct(given);
  insist(!hasEnded(poll), "The poll has ended");
  insist(post.authorId !== voter.id, "An author cannot vote in their own poll");
  insist(
    choices.length > 0 && choices.every((choice) => poll.options[choice]),
    "choices must be among the poll's options",
  );
  insist(poll.multiple || choices.length === 1, "This poll takes only one choice");
  const vote = { post, voter, choices };
  const counted = await commit(app, async (change) => {
    await count(change, vote, true);
    if (post.local) return;
    await sendVote(change, vote, poll);
    scheduleClosing(change, post);
  });
  insist(counted, "This account has already voted in this poll");
}

/** Counts `note` if it is a vote in a local poll. False if it is no vote, but a post. */
export async function receiveVote(change: Change, voter: Actor, note: WirePost): Promise<boolean> {
  if (note.title === null || note.inReplyTo === null || note.type !== "Note") return false;
  const [post, visible] = await Promise.all([
    findPostByUri(change.app, note.inReplyTo),
    findVisiblePostByUri(change.app, voter, note.inReplyTo),
  ]);
  const choice = post?.poll?.options.findIndex(({ title }) => title === note.title) ?? -1;
  if (choice < 0 && note.content !== "") return false;
  if (visible?.local && visible.poll && choice >= 0 && !hasEnded(visible.poll)) {
    await count(change, { post: visible, voter, choices: [choice] }, !visible.poll.multiple);
  }
  return true;
}
