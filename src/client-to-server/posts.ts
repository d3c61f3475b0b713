// Create, Update and Delete.

import type { Actor } from "../accounts/actor.ts";
import { type OutgoingActivity, present } from "../activitypub/write.ts";
import type { App } from "../platform/app.ts";
import { found } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import type { JsonObject } from "../platform/json.ts";
import { distinct } from "../platform/lists.ts";
import type { Change } from "../platform/work/change.ts";
import { writeCreate, writeDelete, writePost } from "../posts/document.ts";
import type { Composed } from "../posts/local/compose.ts";
import { deletePost } from "../posts/local/delete.ts";
import { addEdit, checkOwner } from "../posts/local/edit.ts";
import { addPost } from "../posts/local/publish.ts";
import type { Post } from "../posts/post.ts";
import { viewPost } from "../posts/view.ts";
import { findVisiblePostByUri } from "../posts/visibility.ts";
import { keepActivity } from "./activities.ts";
import { type Read, readObject } from "./compose.ts";
import { audienceOf, namedActors, namedPost } from "./named.ts";
import { checkValid, objectUri, type Submission } from "./submission.ts";

const WORDING = ["content", "contentMap", "source"];
/** Each group says one thing in several ways, of which an old one must not outlive the new. */
const SPELLINGS = [WORDING, ["name", "nameMap"], ["summary", "summaryMap"]];

function composed({ type, content }: Read, mentioned: Actor[]): Composed {
  const mentions = mentioned.map(({ uri }) => uri);
  return { type, content: { ...content, mentions }, mentioned, unresolved: [] };
}

export async function create(
  change: Change,
  author: Actor,
  submission: Submission,
): Promise<OutgoingActivity> {
  const { app } = change;
  const id = newId();
  const read = await readObject(app, author, id, submission);
  const { shown, blind, ...audience } = audienceOf(author, submission.activity, submission.object);
  const visibility = audience.visibility ?? "direct";
  const { mentions } = read.content;
  const essential = visibility === "direct" ? [...shown, ...blind] : blind;
  const actorsOf = await namedActors(app, distinct([...mentions, ...shown, ...blind]), essential);
  const mentioned = actorsOf(mentions);
  const post = await addPost(change, author, id, composed(read, mentioned), {
    visibility,
    inReplyTo: read.inReplyTo === null ? null : await namedPost(app, author, read.inReplyTo),
    recipients: actorsOf(shown),
    blindRecipients: actorsOf(blind),
  });
  return writeCreate(app, { post, author, mentions: mentioned });
}

async function ownPost(app: App, author: Actor, submission: Submission): Promise<Post> {
  const post = await findVisiblePostByUri(app, author, objectUri(submission));
  const existing = found(post?.boostOfId === null ? post : null, "Post");
  checkOwner(author, existing);
  return existing;
}

/** The members that `changes` gives take the place of the post's own, and `null` removes one. */
function patched(current: JsonObject, changes: JsonObject): JsonObject {
  const stale = SPELLINGS.filter((names) => names.some((name) => changes[name] != null)).flat();
  const kept = Object.entries(current).filter(([name]) => ![...stale, "@context"].includes(name));
  // A content that is removed takes its other forms along.
  const removed = changes.content === null ? { contentMap: null, source: null } : {};
  return present({ ...Object.fromEntries(kept), ...removed, ...changes, type: current.type });
}

export async function update(
  change: Change,
  author: Actor,
  submission: Submission,
): Promise<OutgoingActivity> {
  const { app } = change;
  const before = await ownPost(app, author, submission);
  const current = writePost(app, found(await viewPost(app, author, before), "Post"));
  const object = patched(current, submission.object);
  checkValid({ type: "Update", object });
  const read = await readObject(app, author, before.id, { ...submission, object }, before);
  read.content.language ??= before.language;
  if (WORDING.every((name) => submission.object[name] === undefined)) {
    Object.assign(read.content, { content: before.content, source: before.source });
  }
  const { mentions } = read.content;
  const actorsOf = await namedActors(app, mentions, []);
  const edit = await addEdit(change, author, before, composed(read, actorsOf(mentions)));
  keepActivity(change, author, { activity: { ...edit.update, object: before.uri }, copiedTo: [] });
  return edit.update;
}

export async function remove(
  change: Change,
  author: Actor,
  submission: Submission,
): Promise<OutgoingActivity> {
  const post = await ownPost(change.app, author, submission);
  const activity = { ...writeDelete(post, author), id: await deletePost(change, author, post) };
  keepActivity(change, author, { activity, copiedTo: [] });
  return activity;
}
