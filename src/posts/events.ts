import type { Actor } from "../accounts/actor.ts";
import { defineEvent } from "../platform/work/events.ts";
import type { Post } from "./post.ts";

export interface PostEvent {
  post: Post;
  author: Actor;
}

export interface StoredPost extends PostEvent {
  /** The post that it answers, if that is stored. */
  parent: Post | null;
  /** For a boost, the post that is boosted. */
  original: Post | null;
  /** It was just written or delivered, not fetched for context. Only then is it news to anyone. */
  fresh: boolean;
}

/** A post or a boost, local or remote, has been added. */
export const postStored = defineEvent<StoredPost>("post stored");

export const postEdited = defineEvent<PostEvent & { before: Post }>("post edited");

/** A stored direct post has come to one more account's inbox. `post` names that account alone. */
export const blindCopyReceived = defineEvent<PostEvent>("blind copy received");

/** A post or a boost is being deleted. Its row is still there when a listener's statements run. */
export const postRemoved = defineEvent<PostEvent>("post removed");
