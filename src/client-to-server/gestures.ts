// Follow, Block, Like and Announce, and the Undo of each.

import { type Actor, findActorByUri } from "../accounts/actor.ts";
import { idOf, typesOf } from "../activitypub/read/values.ts";
import { type OutgoingActivity, writeActivity, writeUndo } from "../activitypub/write.ts";
import { send, withdraw } from "../delivery/send.ts";
import { block, unblock } from "../follows/block.ts";
import { endFollow } from "../follows/end.ts";
import { follow } from "../follows/start.ts";
import type { App } from "../platform/app.ts";
import { empty, type Sql, sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";
import type { Change } from "../platform/work/change.ts";
import { writeAnnounce } from "../posts/document.ts";
import { findPostByUri } from "../posts/post.ts";
import { boostPost, unboostPost } from "../reactions/boosts.ts";
import { likePost, unlikePost } from "../reactions/likes.ts";
import { findActivity, keepActivity } from "./activities.ts";
import { audienceOf, namedActor, namedActors, namedPost } from "./named.ts";
import { invalidAt, objectUri, type Submission } from "./submission.ts";

const GESTURES = ["Follow", "Block", "Like", "Announce"] as const;
export type GestureType = (typeof GESTURES)[number];

/** One that stands, whichever API it came through. */
export interface Gesture {
  type: GestureType;
  uri: string;
  object: string;
}

interface Made {
  activity: OutgoingActivity;
  /** The id of the actor whom the feature itself tells. */
  toldId: string;
}

async function make(
  change: Change,
  account: Actor,
  type: GestureType,
  submission: Submission,
): Promise<Made> {
  const { app } = change;
  const uri = objectUri(submission);
  if (type === "Follow" || type === "Block") {
    const other = await namedActor(app, uri);
    const id = await (type === "Follow" ? follow : block)(change, account, other);
    return { activity: writeActivity(type, account.uri, other.uri, { id }), toldId: other.id };
  }
  const post = await namedPost(app, account, uri);
  if (type === "Like") {
    const id = await likePost(change, account, post);
    return { activity: writeActivity(type, account.uri, post.uri, { id }), toldId: post.authorId };
  }
  const { visibility } = audienceOf(account, submission.activity);
  const boost = await boostPost(change, account, post, visibility ?? "public");
  return { activity: writeAnnounce(boost, account, post.uri), toldId: post.authorId };
}

/** A repeat gives the activity that stands. Whoever else the client names gets a copy. */
export async function makeGesture(
  change: Change,
  account: Actor,
  type: GestureType,
  submission: Submission,
): Promise<OutgoingActivity> {
  const { activity, toldId } = await make(change, account, type, submission);
  const { shown, blind } = audienceOf(account, submission.activity);
  const [earlier, actorsOf] = await Promise.all([
    findActivity(change.app, account, activity.id),
    namedActors(change.app, [...shown, ...blind], blind),
  ]);
  if (earlier) return activity;
  const others = actorsOf([...shown, ...blind]).filter(({ id }) => id !== toldId);
  const copiedTo = others.map(({ inbox }) => inbox);
  // Under its own id as the topic, as a boost's are, so that undoing it stops the copies too.
  await send(change, activity, { inboxes: copiedTo, topic: activity.id });
  keepActivity(change, account, { activity, copiedTo });
  return activity;
}

/** The account's gestures of one type that stand, each as its `uri` and its `object`. */
function standing(account: Actor, type: GestureType): Sql {
  switch (type) {
    case "Follow":
      return sql`SELECT g.uri, o.uri AS object FROM follows g JOIN actors o ON o.id = g.followee_id
        WHERE g.follower_id = ${account.id}`;
    case "Block":
      return sql`SELECT g.uri, o.uri AS object FROM blocks g JOIN actors o ON o.id = g.target_id
        WHERE g.actor_id = ${account.id}`;
    case "Like":
      return sql`SELECT g.uri, o.uri AS object FROM likes g JOIN posts o ON o.id = g.post_id
        WHERE g.actor_id = ${account.id} AND g.emoji = ''`;
    case "Announce":
      return sql`SELECT g.uri, o.uri AS object FROM posts g JOIN posts o ON o.id = g.boost_of_id
        WHERE g.author_id = ${account.id}`;
  }
}

/** What an Undo names: by its id or, if it has none, by its type and object. */
export async function findUndone(
  app: App,
  account: Actor,
  { object, path }: Submission,
): Promise<Gesture> {
  const uri = idOf(object);
  // What a client posted here is known by its id, which spares a search through all the others.
  const named = (uri && (await findActivity(app, account, uri))?.activity) || object;
  const given = typesOf(named);
  const types = GESTURES.filter((type) => given.length === 0 || given.includes(type));
  if (types.length === 0) {
    throw invalidAt(
      [...path, "type"],
      `Expected one of ${GESTURES.join(", ")}, which can be undone`,
    );
  }
  const about = idOf(named.object);
  const which = sql`(${uri !== null || about !== null})
    ${uri === null ? empty : sql`AND g.uri = ${uri}`}
    ${about === null ? empty : sql`AND o.uri = ${about}`}`;
  const gestures = await Promise.all(
    types.map(async (type) => {
      const row = await app.db.first<Omit<Gesture, "type">>(
        sql`${standing(account, type)} AND ${which}`,
      );
      return row && { type, ...row };
    }),
  );
  return found(
    gestures.find((gesture) => gesture !== null),
    "The activity to undo was",
  );
}

async function takeBack(
  change: Change,
  account: Actor,
  { type, object }: Gesture,
): Promise<unknown> {
  if (type === "Like" || type === "Announce") {
    const post = found(await findPostByUri(change.app, object), "Post");
    return (type === "Like" ? unlikePost : unboostPost)(change, account, post);
  }
  const other = found(await findActorByUri(change.app, object), "Account");
  if (type === "Block") return unblock(change, account, other);
  return endFollow(change, { follower: account, followee: other });
}

export async function undo(
  change: Change,
  account: Actor,
  gesture: Gesture,
): Promise<OutgoingActivity> {
  const { type, uri, object } = gesture;
  // First, since the Undo of a boost goes out under the same topic.
  withdraw(change, uri);
  const [kept] = await Promise.all([
    findActivity(change.app, account, uri),
    takeBack(change, account, gesture),
  ]);
  const activity = writeUndo(
    kept?.activity ?? writeActivity(type, account.uri, object, { id: uri }),
  );
  await send(change, activity, { inboxes: kept?.copiedTo });
  keepActivity(change, account, { activity, copiedTo: [] });
  return activity;
}
