import { type Actor, selectActors, sharedInboxOf } from "../../accounts/actor.ts";
import { isOpen } from "../../activitypub/addressing.ts";
import type { OutgoingActivity } from "../../activitypub/write.ts";
import { send, withdraw } from "../../delivery/send.ts";
import { blocks } from "../../follows/relationships.ts";
import type { App } from "../../platform/app.ts";
import { each, sql } from "../../platform/db/sql.ts";
import { insist } from "../../platform/input.ts";
import type { Change } from "../../platform/work/change.ts";
import { ACTIVITY_BYTES, jsonBytes } from "../document.ts";
import type { PostEvent } from "../events.ts";
import type { Post } from "../post.ts";

const BYSTANDER_INBOXES = 1000;
/** Or strangers could make the list too large for D1, and with that the post undeletable. */
const BYSTANDER_INBOX_BYTES = 255;

/** The servers that have the post without following its author: they boosted, liked, answered or voted. */
async function bystanderInboxes(app: App, post: Post): Promise<string[]> {
  const rows = await app.db.all<{ inbox: string }>(sql`
    SELECT DISTINCT coalesce(shared_inbox, inbox) AS inbox FROM actors WHERE host IS NOT NULL AND NOT dormant AND id IN (
      SELECT author_id FROM posts WHERE boost_of_id = ${post.id}
      UNION SELECT author_id FROM posts WHERE in_reply_to = ${post.uri}
      UNION SELECT actor_id FROM likes WHERE post_id = ${post.id}
      UNION SELECT actor_id FROM votes WHERE post_id = ${post.id}
    ) AND length(CAST(coalesce(shared_inbox, inbox) AS BLOB)) <= ${BYSTANDER_INBOX_BYTES}
    LIMIT ${BYSTANDER_INBOXES}`);
  return rows.map(({ inbox }) => inbox);
}

function inboxOf(recipient: Actor, post: Post): string {
  // A shared inbox cannot tell whom an activity is for unless the activity says so.
  const isPersonal = post.visibility === "direct" || post.blindRecipients.includes(recipient.uri);
  return isPersonal ? recipient.inbox : sharedInboxOf(recipient);
}

/** Markup, escapes and wide characters can make a text that is short enough too large to send. */
export function checkSize(activity: OutgoingActivity): void {
  const bytes = jsonBytes(activity);
  insist(
    bytes <= ACTIVITY_BYTES,
    `With its markup the post takes ${bytes} bytes, past the limit of ${ACTIVITY_BYTES} that other servers accept`,
  );
}

/** Sends a Create, Announce, Update, Delete or Undo about a local post to all who should have it. */
export async function distribute(
  change: Change,
  { post, author }: PostEvent,
  activity: OutgoingActivity,
): Promise<void> {
  const { app } = change;
  const isFirst = activity.type === "Create" || activity.type === "Announce";
  const isLast = !isFirst && activity.type !== "Update";
  const named = [...post.recipients, ...post.blindRecipients];
  // Somebody whom the author blocks may no longer read the post, and is told only of its end.
  const isDue = sql`uri IN ${each(named)} AND (${isLast} OR NOT ${blocks(author.id, sql`actors.id`)})`;
  const [recipients, bystanders] = await Promise.all([
    named.length > 0 ? selectActors(app, isDue) : [],
    !isFirst && isOpen(post.visibility) ? bystanderInboxes(app, post) : [],
  ]);
  // An Update voids the Update before it. A Delete or an Undo voids everything.
  const updates = `${post.uri} update`;
  if (activity.type === "Update") withdraw(change, updates);
  else if (isLast) withdraw(change, updates, post.uri);

  await send(change, activity, {
    followersOf: post.visibility === "direct" ? undefined : author.id,
    inboxes: [
      ...recipients.filter(({ hidden }) => !hidden).map((actor) => inboxOf(actor, post)),
      ...bystanders,
    ],
    topic: activity.type === "Update" ? updates : post.uri,
    forwardable: isOpen(post.visibility) && post.type !== "Announce",
  });
}
