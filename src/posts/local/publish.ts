import { type Actor, findActor } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import type { Visibility } from "../../activitypub/types.ts";
import { useMedia } from "../../media/use.ts";
import type { App } from "../../platform/app.ts";
import { sql } from "../../platform/db/sql.ts";
import { Refusal } from "../../platform/errors.ts";
import { newId, timeOfId } from "../../platform/ids.ts";
import { insist } from "../../platform/input.ts";
import { distinct } from "../../platform/lists.ts";
import { digest } from "../../platform/secrets.ts";
import { DAY } from "../../platform/time.ts";
import { Change } from "../../platform/work/change.ts";
import { writeCreate } from "../document.ts";
import { findPost, newPost, type Post } from "../post.ts";
import { insertPost } from "../store.ts";
import { type Composed, compose, type Draft } from "./compose.ts";
import { checkSize, distribute } from "./distribute.ts";

const KEY_KEPT = 7 * DAY;

export interface Placement {
  visibility: Visibility;
  /** A post that the author may see. */
  inReplyTo?: Post | null | undefined;
  /** Addressed without being mentioned. */
  recipients?: Actor[] | undefined;
  blindRecipients?: Actor[] | undefined;
  application?: Post["application"] | undefined;
}

/** Unless its author says otherwise, a reply is no more open than a closed post that it answers. */
export function defaultVisibility(usual: Visibility, parent: Post | null): Visibility {
  return parent && !isOpen(parent.visibility) && usual !== "direct" ? parent.visibility : usual;
}

export function postUri(author: Actor, id: string): string {
  return `${author.uri}/statuses/${id}`;
}

export function uploadsOf({ attachments }: Pick<Post, "attachments">): string[] {
  return distinct(attachments.map(({ id }) => id));
}

/** Adds a composed post to `change`, with its Create on the way to its audience. */
export async function addPost(
  change: Change,
  author: Actor,
  id: string,
  { type, content, mentioned, unresolved }: Composed,
  {
    visibility,
    inReplyTo: parent = null,
    recipients = [],
    blindRecipients = [],
    application = null,
  }: Placement,
): Promise<Post> {
  insist(
    visibility !== "direct" || unresolved.length === 0,
    `The message was not sent, because @${unresolved[0]} could not be found`,
  );
  const open = isOpen(visibility);
  const named = [...mentioned, ...recipients];
  // In the open, a reply also goes to the author it answers and stays in the thread's group. One
  // that keeps a closed thread's visibility goes to that author too, unless it picks its own readers.
  const namesNobody = named.length + blindRecipients.length + unresolved.length === 0;
  const continuesThread = open || (visibility === parent?.visibility && namesNobody);
  const answered =
    continuesThread && parent && parent.authorId !== author.id
      ? await findActor(change.app, parent.authorId)
      : null;
  const groupUri = open
    ? (parent?.groupUri ?? named.find((actor) => actor.type === "Group")?.uri ?? null)
    : null;
  const post = newPost({
    ...content,
    id,
    uri: postUri(author, id),
    url: `${author.url}/${id}`,
    authorId: author.id,
    local: true,
    type,
    visibility,
    inReplyTo: parent?.uri ?? null,
    groupUri,
    recipients: distinct([...named.map(({ uri }) => uri), answered?.uri, groupUri]),
    blindRecipients: blindRecipients.map(({ uri }) => uri),
    application,
    createdAt: timeOfId(id),
  });
  const create = writeCreate(change.app, { post, author, mentions: mentioned });
  checkSize(create);
  useMedia(change, id, uploadsOf(post));
  await insertPost(change, { post, author, parent, original: null, fresh: true });
  await distribute(change, { post, author }, create);
  return post;
}

async function findByKey(app: App, author: Actor, key: string): Promise<Post | null> {
  const id = await app.db.value<string>(
    sql`SELECT post_id FROM idempotency_keys WHERE account_id = ${author.id} AND key = ${key}`,
  );
  if (id === null) return null;
  const post = await findPost(app, id);
  if (!post) throw new Refusal(404, "The post made with this idempotency key has been deleted");
  return post;
}

/** With an `idempotencyKey` that the author has used in the last week, gives that post again. */
export async function publish(
  app: App,
  author: Actor,
  draft: Draft & Placement & { idempotencyKey?: string | undefined },
): Promise<Post> {
  const key = draft.idempotencyKey ? digest(draft.idempotencyKey) : null;
  const earlier = key && (await findByKey(app, author, key));
  if (earlier) return earlier;

  const id = newId();
  const change = new Change(app);
  if (key) {
    change.require(
      sql`NOT EXISTS (SELECT 1 FROM idempotency_keys WHERE account_id = ${author.id} AND key = ${key})`,
    );
    change.add(sql`
      INSERT INTO idempotency_keys (account_id, key, post_id, expires_at)
      VALUES (${author.id}, ${key}, ${id}, ${Date.now() + KEY_KEPT})`);
  }
  const post = await addPost(change, author, id, await compose(app, author, id, draft), draft);
  if (await change.commit()) return post;
  const twin = key && (await findByKey(app, author, key));
  insist(twin, "media_ids: an upload has just been attached to another post");
  return twin;
}

export async function sweepIdempotencyKeys(app: App): Promise<void> {
  await app.db.write(sql`DELETE FROM idempotency_keys WHERE expires_at < ${Date.now()}`);
}
