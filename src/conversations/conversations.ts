import { type Actor, findActors, findActorsByUri } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import { newestFirst, type PageRequest, pageClause } from "../platform/db/paging.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { distinct } from "../platform/lists.ts";
import type { Change } from "../platform/work/change.ts";
import { type Post, toPost } from "../posts/post.ts";
import { wantedBy } from "../posts/visibility.ts";

/** A thread of direct posts, as one account has it. */
export interface Conversation {
  id: string;
  unread: boolean;
  last: Post;
  /** The others in its last post, or the account itself if there are none. */
  participants: Actor[];
}

async function selectConversations(app: App, account: Actor, rest: Sql): Promise<Conversation[]> {
  const rows = await app.db.all(sql`
    SELECT p.*, c.conversation_id, c.unread
    FROM conversation_posts c CROSS JOIN posts p ON p.id = c.post_id
    WHERE c.account_id = ${account.id} AND c.is_last AND ${wantedBy(account)} ${rest}`);
  const found = rows.map(({ conversationId, unread, ...row }) => ({
    id: String(conversationId),
    unread: Boolean(unread),
    last: toPost(row),
  }));
  const authorIds = found.map(({ last }) => last.authorId);
  const uris = found.flatMap(({ last }) => last.recipients);
  const [authors, addressed] = await Promise.all([
    findActors(app, authorIds),
    findActorsByUri(app, uris),
  ]);
  return found.map((conversation) => {
    const { authorId, recipients } = conversation.last;
    const others = distinct([
      authors.get(authorId),
      ...addressed.filter(({ id, uri }) => id !== authorId && recipients.includes(uri)),
    ]).filter(({ id, hidden }) => id !== account.id && !hidden);
    return { ...conversation, participants: others.length > 0 ? others : [account] };
  });
}

/** Ordered, and paged, by the id of their last post. */
export async function listConversations(
  app: App,
  account: Actor,
  page: PageRequest,
): Promise<Conversation[]> {
  return newestFirst(await selectConversations(app, account, pageClause("c.post_id", page)), page);
}

export async function findConversation(
  app: App,
  account: Actor,
  id: string,
): Promise<Conversation | null> {
  return (await selectConversations(app, account, sql`AND c.conversation_id = ${id}`))[0] ?? null;
}

function postsOf(account: Actor, { id }: Conversation): Sql {
  return sql`account_id = ${account.id} AND conversation_id = ${id}`;
}

export function markConversation(
  change: Change,
  account: Actor,
  conversation: Conversation,
  unread: boolean,
): void {
  change.add(sql`
    UPDATE conversation_posts SET unread = ${unread}
    WHERE ${postsOf(account, conversation)} AND (unread OR is_last)`);
}

/** Only takes it off the account's list. Its posts stay, and a new reply starts it again. */
export function removeConversation(
  change: Change,
  account: Actor,
  conversation: Conversation,
): void {
  change.add(sql`DELETE FROM conversation_posts WHERE ${postsOf(account, conversation)}`);
}
