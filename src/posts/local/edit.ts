import type { Actor } from "../../accounts/actor.ts";
import { type OutgoingActivity, present } from "../../activitypub/write.ts";
import { discardMedia, useMedia } from "../../media/use.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { insist } from "../../platform/input.ts";
import { distinct } from "../../platform/lists.ts";
import { Change } from "../../platform/work/change.ts";
import { writeUpdate } from "../document.ts";
import type { Post } from "../post.ts";
import { hasSameOptions, revisePost, saysTheSame } from "../store.ts";
import { type Composed, compose, type Draft } from "./compose.ts";
import { checkSize, distribute } from "./distribute.ts";
import { uploadsOf } from "./publish.ts";

export function checkOwner(author: Actor, post: Post): void {
  if (post.authorId !== author.id) throw new Refusal(403, "Only its author can change a post");
}

/** Adds the edit to `change`, with its Update. A poll whose options change starts again. */
export async function addEdit(
  change: Change,
  author: Actor,
  before: Post,
  { type, content, mentioned }: Composed,
): Promise<{ post: Post; update: OutgoingActivity }> {
  checkOwner(author, before);
  insist(before.boostOfId === null, "A boost cannot be edited");
  const kept = uploadsOf(content);
  useMedia(change, before.id, kept);
  if (uploadsOf(before).some((id) => !kept.includes(id))) discardMedia(change, [before.id], kept);

  const post = await revisePost(
    change,
    { post: before, author },
    {
      ...content,
      type,
      poll: hasSameOptions(before.poll, content.poll) ? before.poll : content.poll,
      // Whoever had the post must get the edit, even if no longer mentioned.
      recipients: distinct([...before.recipients, ...content.mentions]),
      editedAt: Math.max(Date.now(), (before.editedAt ?? before.createdAt) + 1),
    },
  );
  const update = writeUpdate(change.app, { post, author, mentions: mentioned });
  checkSize(update);
  await distribute(change, { post, author }, update);
  return { post, update };
}

/** A draft cannot say what an Event or a Place says, so editing one's text must not strip it. */
function keepingWhatDraftsLack(before: Post, composed: Composed): Composed {
  const { type, content } = composed;
  const { event, link, attachments } = before;
  const keepsFiles = uploadsOf(before).length === 0 && content.attachments.length === 0;
  const extra = before.extra && {
    ...before.extra,
    contentMap: undefined,
    ...(content.contentWarning !== "" && { summary: undefined }),
    ...(!keepsFiles && { attachment: undefined }),
  };
  return {
    ...composed,
    type:
      ["Note", "Article", "Question"].includes(before.type) || content.poll ? type : before.type,
    content: {
      ...content,
      event,
      extra: extra && present(extra),
      ...(keepsFiles && { link, attachments }),
    },
  };
}

export async function editPost(app: App, author: Actor, before: Post, draft: Draft): Promise<Post> {
  checkOwner(author, before);
  const composed = keepingWhatDraftsLack(before, await compose(app, author, before.id, draft));
  // An app that did not get the answer sends the same edit again.
  if (saysTheSame(before, composed.content)) return before;
  const change = new Change(app);
  const { post } = await addEdit(change, author, before, composed);
  if (!(await change.commit()))
    throw new Refusal(409, "The post was changed at the same time; try again");
  return post;
}
