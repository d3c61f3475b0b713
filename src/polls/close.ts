import { findActor, findActorsByUri } from "../accounts/actor.ts";
import { unlessUnfetchable } from "../platform/net/fetch.ts";
import type { Change, Task } from "../platform/work/change.ts";
import { defineEvent } from "../platform/work/events.ts";
import { hasEnded, writeUpdate } from "../posts/document.ts";
import { distribute } from "../posts/local/distribute.ts";
import { findPost, type Post } from "../posts/post.ts";
import { fetchPost } from "../posts/remote/fetch.ts";

export const pollEnded = defineEvent<Post>("poll ended");

/** Sends a local poll's result out, or fetches that of a remote poll in which someone here voted. */
export const closePoll: Task<{ post: string; endsAt: number }> = {
  kind: "close-poll",
  async run(change, payload) {
    const { app } = change;
    const post = await findPost(app, payload.post);
    // A local poll that an edit has replaced has a task of its own.
    if (!post?.poll || (post.local && post.poll.endsAt !== payload.endsAt)) return;
    if (!hasEnded(post.poll)) return scheduleClosing(change, post);
    await change.emit(pollEnded, post);
    if (!post.local) {
      await unlessUnfetchable(fetchPost(app, post.uri));
      return;
    }
    const [author, mentions] = await Promise.all([
      findActor(app, post.authorId),
      findActorsByUri(app, post.mentions),
    ]);
    if (author && !author.hidden)
      await distribute(change, { post, author }, writeUpdate(app, { post, author, mentions }));
  },
};

export function scheduleClosing(change: Change, { id, poll }: Post): void {
  if (!poll?.endsAt) return;
  const delay = Math.max(poll.endsAt - Date.now(), 0);
  change.enqueue(closePoll, { post: id, endsAt: poll.endsAt }, { delay });
}
