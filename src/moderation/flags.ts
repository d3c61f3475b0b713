import { type Actor, findActorsByUri, isLocal } from "../accounts/actor.ts";
import type { Arrival } from "../accounts/arrival.ts";
import { follows } from "../follows/relationships.ts";
import { each, type Sql, sql } from "../platform/db/sql.ts";
import { distinct } from "../platform/lists.ts";
import { isLocalUri } from "../platform/origin.ts";
import { digest } from "../platform/secrets.ts";
import type { Change } from "../platform/work/change.ts";
import { selectPosts } from "../posts/post.ts";
import { addReport } from "./reports.ts";

/** A condition on the post `p`. A Flag comes from a server, in the name of whoever there read it. */
function wasGivenTo({ host, uri }: Actor): Sql {
  const { origin } = new URL(uri);
  // That server's actors are a range of an index. The author's followers may be far more.
  const isFollowedThere = sql`EXISTS (SELECT 1 FROM actors a
    WHERE a.uri >= ${`${origin}/`} AND a.uri < ${`${origin}0`} AND ${follows(sql`a.id`, sql`p.author_id`)})`;
  const isNamedIn = (list: Sql): Sql => sql`EXISTS (SELECT 1 FROM json_each(${list}) named
    CROSS JOIN actors a ON a.uri = named.value WHERE a.host = ${host})`;
  return sql`(p.visibility IN ('public', 'unlisted')
    OR ${isNamedIn(sql`p.recipients`)} OR ${isNamedIn(sql`p.blind_recipients`)}
    OR p.visibility = 'private' AND ${isFollowedThere})`;
}

/**
 * Makes a report for each account that a Flag is about: ours, or the author of a post in one of our
 * groups. Mastodon names the account and its posts; Lemmy names only a post.
 */
export async function receiveFlag(change: Change, { actor, activity }: Arrival): Promise<void> {
  if (activity.type !== "Flag" || actor.hidden) return;
  const { app } = change;
  const uris = distinct(activity.objects.map(({ uri }) => uri));
  const [actors, named] = await Promise.all([
    findActorsByUri(app, uris),
    selectPosts(app, sql`p.uri IN ${each(uris)} AND ${wasGivenTo(actor)}`),
  ]);
  const posts = named.filter(({ local, groupUri }) => local || isLocalUri(app, groupUri ?? ""));
  const targets = [...actors.filter(isLocal).map(({ id }) => id), ...posts.map((p) => p.authorId)];
  const comment = activity.content ?? "";
  for (const targetId of distinct(targets)) {
    addReport(change, {
      flag: activity.uri ?? digest(JSON.stringify([uris, comment])),
      reporterId: actor.id,
      targetId,
      postIds: posts.filter(({ authorId }) => authorId === targetId).map(({ id }) => id),
      category: "other",
      comment,
      forwarded: false,
    });
  }
}
