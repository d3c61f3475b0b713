import type { Actor } from "../../accounts/actor.ts";
import { writeUndo } from "../../activitypub/write.ts";
import { discardMedia } from "../../media/use.ts";
import { found } from "../../platform/errors.ts";
import type { Change } from "../../platform/work/change.ts";
import { writeAnnounce, writeDelete } from "../document.ts";
import { findPost, type Post } from "../post.ts";
import { removePost } from "../store.ts";
import { distribute } from "./distribute.ts";
import { checkOwner } from "./edit.ts";
import { uploadsOf } from "./publish.ts";

/** Deletes a local post with its media, or takes a boost back. Gives the id of the Delete or Undo. */
export async function deletePost(change: Change, author: Actor, post: Post): Promise<string> {
  checkOwner(author, post);
  const activity =
    post.boostOfId === null
      ? writeDelete(post, author)
      : writeUndo(
          writeAnnounce(
            post,
            author,
            found(await findPost(change.app, post.boostOfId), "Post").uri,
          ),
        );
  await distribute(change, { post, author }, activity);
  await removePost(change, { post, author });
  if (uploadsOf(post).length > 0) discardMedia(change, [post.id]);
  return activity.id;
}
