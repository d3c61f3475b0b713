import type { JSX } from "hono/jsx/jsx-runtime";
import type { Actor } from "../../accounts/actor.ts";
import { ACTIVITY_JSON } from "../../activitypub/context.ts";
import { findTombstone } from "../../activitypub/tombstones.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { postUri } from "../../posts/local/publish.ts";
import type { Post } from "../../posts/post.ts";
import { threadOf } from "../../posts/thread.ts";
import { type PostView, viewPost, viewPosts } from "../../posts/view.ts";
import { findVisiblePost } from "../../posts/visibility.ts";
import { repliesKeptBy } from "../../timelines/threads.ts";
import { Pager, Time } from "../frame/index.ts";
import { isGroup, nameOf, profileHref } from "./account.ts";
import { richText } from "./parts/emoji.tsx";
import { Name, Person } from "./parts/person.tsx";
import { Counts, PostCard, postHref } from "./parts/post.tsx";
import { PostBody } from "./parts/post-body.tsx";
import { publicPage } from "./public-page.ts";
import { threadSheet } from "./styles/thread.ts";
import { previewImageOf, summaryOf } from "./summary.ts";

const REPLIES_PER_PAGE = 40;
const DEEPEST_INDENT = 3;

interface ViewProps {
  app: App;
  view: PostView;
}

/** A post that is not public is not found, just as one that never was. */
async function shownPost(app: App, account: Actor, id: string): Promise<Post> {
  const [post, tombstone] = await Promise.all([
    findVisiblePost(app, null, id),
    findTombstone(app, postUri(account, id)),
  ]);
  if (post?.authorId === account.id) return post;
  throw tombstone
    ? new Refusal(410, "This post has been deleted")
    : new Refusal(404, "There is no public post at this address");
}

function MainPost({ app, view: { post, author } }: ViewProps): JSX.Element {
  return (
    <article id="post" class={post.type === "Article" ? "article" : "post main-post"}>
      {post.title ? (
        <h1 dir="auto" lang={post.language ?? undefined}>
          {richText(post.title, post.emojis)}
        </h1>
      ) : (
        <h1 class="visually-hidden">A post by {nameOf(author)}</h1>
      )}
      <header>
        <Person app={app} actor={author} />
        {post.type === "Article" ? (
          <span class="muted small">
            <Time value={post.createdAt} format="date" />
          </span>
        ) : null}
      </header>
      <PostBody post={post} />
      <footer>
        <Time value={post.createdAt} />
        {post.editedAt === null ? null : (
          <span>
            Edited <Time value={post.editedAt} format="relative" />
          </span>
        )}
        {post.visibility === "unlisted" ? <span>Unlisted</span> : null}
        <Counts post={post} />
        <a class="respond" href={`/interact?uri=${encodeURIComponent(post.uri)}`} rel="nofollow">
          Reply from your app
        </a>
      </footer>
    </article>
  );
}

/** How far below the main post each reply is. A parent comes before its replies. */
function depthsOf(replies: Post[]): Map<string | null, number> {
  const depths = new Map<string | null, number>();
  for (const { uri, inReplyTo } of replies) depths.set(uri, (depths.get(inReplyTo) ?? -1) + 1);
  return depths;
}

/** A post between what it answers and its replies. `host` is its author, or the group it is read in. */
async function threadPage(app: App, url: URL, host: Actor, post: Post): Promise<Response> {
  const { ancestors, descendants: replies } = await threadOf(app, null, post);
  const descendants = await repliesKeptBy(app, host, replies);
  const pages = Math.ceil(descendants.length / REPLIES_PER_PAGE);
  const asked = Number.parseInt(url.searchParams.get("page") ?? "", 10) || 1;
  const number = Math.max(1, Math.min(asked, pages));
  const shown = descendants.slice((number - 1) * REPLIES_PER_PAGE, number * REPLIES_PER_PAGE);
  const views = await viewPosts(app, null, [...(number === 1 ? ancestors : []), post, ...shown]);
  const at = views.findIndex((view) => view.post.id === post.id);
  const main = views[at];
  if (!main) throw new Refusal(410, "This post has been deleted");

  const depths = depthsOf(descendants);
  const indent = ({ post: { uri } }: PostView): string =>
    `depth-${Math.min(depths.get(uri) ?? 0, DEEPEST_INDENT)}`;
  const pageLink = (to: number): string | null =>
    to < 1 || to > pages ? null : `${url.pathname}?page=${to}#replies`;
  const image = previewImageOf(post);
  return publicPage(
    app,
    {
      title: post.title ?? `${nameOf(main.author)}: ${summaryOf(post, 60) || "a post"}`,
      description: summaryOf(post, 280),
      canonical: postHref(main),
      image: image ?? main.author.avatar,
      squareImage: image === null,
      ogType: "article",
      noindex: post.visibility !== "public" || !post.local || !main.author.discoverable,
      alternates: [{ type: ACTIVITY_JSON, href: post.uri }],
      styles: [threadSheet],
    },
    <div class="thread">
      {host.id !== post.authorId ? (
        <p class="thread-note">
          In the group{" "}
          <a href={profileHref(host)}>
            <Name actor={host} />
          </a>
        </p>
      ) : null}
      {number === 1 && views[0]?.post.inReplyTo ? (
        <p class="thread-note">In reply to a post that is not shown here</p>
      ) : null}
      {views.slice(0, at).map((view) => (
        <PostCard app={app} view={view} class="ancestor" />
      ))}
      <MainPost app={app} view={main} />
      {shown.length > 0 ? <h2 id="replies">Replies</h2> : null}
      {views.slice(at + 1).map((view) => (
        <PostCard app={app} view={view} class={indent(view)} />
      ))}
      <Pager
        previous={pageLink(number - 1)}
        next={pageLink(number + 1)}
        previousLabel="Earlier replies"
        nextLabel="More replies"
      />
    </div>,
  );
}

/** A boost leads to its post. A group's threads are read here, whichever server they began on. */
export async function postPage(app: App, url: URL, account: Actor, id: string): Promise<Response> {
  const post = await shownPost(app, account, id);
  if (post.boostOfId === null) return threadPage(app, url, account, post);
  const original = (await viewPost(app, null, post))?.original;
  if (!original) throw new Refusal(410, "This post has been deleted");
  if (isGroup(account) && !original.post.local) return threadPage(app, url, account, original.post);
  const { href } = new URL(postHref(original), app.origin);
  return new Response(null, { status: 302, headers: { Location: href } });
}
