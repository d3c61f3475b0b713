import { type Actor, findActorByUri } from "../accounts/actor.ts";
import { endFollow } from "../follows/end.ts";
import { listFollowers } from "../follows/list.ts";
import { follow } from "../follows/start.ts";
import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { sql } from "../platform/db/sql.ts";
import { found } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { deletePost } from "../posts/local/delete.ts";
import { findPostByUri, type Post as PostRow, selectPosts } from "../posts/post.ts";
import { findVisiblePostByUri } from "../posts/visibility.ts";
import { boostPost } from "../reactions/boosts.ts";
import { likePost } from "../reactions/likes.ts";
import { resolveAddress } from "../search/resolve.ts";
import type { Run } from "./run.ts";
import type { Account, Bot, Post } from "./types.ts";
import { accountView, postView } from "./views.ts";
import { rewritePost, writePost } from "./write.ts";

const LONGEST_PAGE = 200;

function pageOf(limit = 40, maxId?: string): PageRequest {
  insist(
    Number.isInteger(limit) && limit >= 1 && limit <= LONGEST_PAGE,
    `limit must be from 1 to ${LONGEST_PAGE}`,
  );
  return { limit, maxId };
}

async function followIdOf(app: App, bot: Actor, follower: Account): Promise<string> {
  const id = await app.db.value<string>(sql`
    SELECT id FROM follows WHERE followee_id = ${bot.id}
      AND follower_id = (SELECT id FROM actors WHERE uri = ${follower.uri})`);
  return found(id, `The follower ${follower.handle}`);
}

/** The handle that a hook is given to act as `actor`. */
export function createBot(run: Run, actor: Actor): Bot {
  const { app } = run;
  const view = (post: PostRow): Post => postView(app, post, actor);
  // By what is stored: the hook's copy may be old, or altered.
  const stored = async ({ uri }: Post): Promise<PostRow> =>
    found(await findVisiblePostByUri(app, actor, uri), `The post ${uri}`);
  const resolve = async (account: Account | string, fetch: boolean): Promise<Actor> =>
    typeof account === "string"
      ? found((await resolveAddress(app, actor, account, fetch)).actor, `The account ${account}`)
      : found(await findActorByUri(app, account.uri), `The account ${account.handle}`);
  const kind = (call: string, target?: Post | Account | string): string =>
    [actor.id, call, typeof target === "object" ? target.uri : target].join(" ");

  return {
    username: actor.username,
    account: accountView(app, actor),
    state: run.stateOf(actor.id),

    publish: (content, options = {}) =>
      run.act(kind("publish"), async (change) =>
        view(await writePost(change, actor, content, options)),
      ),

    reply: (post, content, options = {}) =>
      run.act(kind("reply", post), async (change) =>
        view(await writePost(change, actor, content, options, await stored(post))),
      ),

    edit: (post, content) =>
      run.act(kind("edit", post), async (change) =>
        view(await rewritePost(change, actor, await stored(post), content)),
      ),

    delete: (post) =>
      run.act(kind("delete", post), async (change) => {
        const row = await findPostByUri(app, post.uri);
        if (row) await deletePost(change, actor, row);
      }),

    like: (post) =>
      run.act(kind("like", post), async (change) => {
        await likePost(change, actor, await stored(post));
      }),

    boost: (post) =>
      run.act(kind("boost", post), async (change) => {
        await boostPost(change, actor, await stored(post));
      }),

    follow: (account) =>
      run.act(kind("follow", account), async (change) => {
        await follow(change, actor, await resolve(account, true));
      }),

    unfollow: (account) =>
      run.act(kind("unfollow", account), async (change) => {
        await endFollow(change, { follower: actor, followee: await resolve(account, false) });
      }),

    followers: ({ limit, after } = {}) =>
      run.read(kind("followers"), async () => {
        const page = pageOf(limit, after && (await followIdOf(app, actor, after)));
        return (await listFollowers(app, actor, page)).map(({ item }) => accountView(app, item));
      }),

    posts: ({ limit, after } = {}) =>
      run.read(kind("posts"), async () => {
        // A local post's URI ends in its id, which holds its place even once it is deleted.
        const page = pageClause("p.id", pageOf(limit, after?.uri.split("/").at(-1)));
        const own = sql`p.author_id = ${actor.id} AND p.boost_of_id IS NULL ${page}`;
        return (await selectPosts(app, own)).map(view);
      }),
  };
}
