import { actorDeleted } from "../accounts/events.ts";
import { shuns } from "../follows/relationships.ts";
import { each, sql } from "../platform/db/sql.ts";
import type { Change } from "../platform/work/change.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { blindCopyReceived, type PostEvent, postEdited, postStored } from "../posts/events.ts";

/**
 * Files a direct post, for each local account in it, with the one that it answers. One by somebody
 * muted or blocked stays apart, since as the last post it would hide the whole conversation.
 */
function filePost(change: Change, { post, author }: PostEvent): void {
  if (post.visibility !== "direct" || post.boostOfId !== null) return;
  const everyone = each([author.uri, ...post.recipients, ...post.blindRecipients]);
  change.add(
    sql`
      INSERT OR IGNORE INTO conversation_posts (post_id, account_id, conversation_id, is_last, unread)
      SELECT ${post.id}, a.id, coalesce(parent.conversation_id, ${post.id}), 0, a.id <> ${author.id}
      FROM actors a LEFT JOIN conversation_posts parent ON parent.account_id = a.id
        AND parent.post_id = (SELECT id FROM posts WHERE uri = ${post.inReplyTo})
          AND NOT ${shuns(sql`a.id`, author.id)}
      WHERE a.uri IN ${everyone} AND +a.host IS NULL`,
    // Replies that came before it have started conversations of their own.
    sql`
      UPDATE conversation_posts AS c SET conversation_id = own.conversation_id
      FROM conversation_posts own
      WHERE own.post_id = ${post.id} AND own.account_id = c.account_id
        AND (c.account_id, c.conversation_id) IN (
          SELECT account_id, conversation_id FROM conversation_posts
          WHERE post_id IN (SELECT id FROM posts WHERE in_reply_to = ${post.uri}))`,
    // A post that was fetched late is not the newest of its conversation.
    sql`
      UPDATE conversation_posts AS c SET is_last = NOT is_last
      WHERE (account_id, conversation_id) IN (
          SELECT account_id, conversation_id FROM conversation_posts WHERE post_id = ${post.id})
        AND is_last <> (post_id = (SELECT max(post_id) FROM conversation_posts
          WHERE account_id = c.account_id AND conversation_id = c.conversation_id))`,
  );
}

export const conversations: Feature = {
  listeners: [
    on(postStored, filePost),
    on(blindCopyReceived, filePost),
    on(postEdited, (change, { post, author, before }) => {
      const hasNewReaders = post.recipients.length > before.recipients.length;
      if (hasNewReaders || post.visibility !== before.visibility)
        filePost(change, { post, author });
    }),
    on(actorDeleted, (change, { id }) =>
      change.add(sql`DELETE FROM conversation_posts WHERE account_id = ${id}`),
    ),
  ],
};
