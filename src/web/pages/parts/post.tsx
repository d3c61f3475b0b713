import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";
import type { App } from "../../../platform/app.ts";
import type { Post } from "../../../posts/post.ts";
import type { PostView } from "../../../posts/view.ts";
import { Time } from "../../frame/index.ts";
import { counted } from "../../wording.ts";
import { isGroup } from "../account.ts";
import { richText } from "./emoji.tsx";
import { Name, Person } from "./person.tsx";
import { PostBody } from "./post-body.tsx";

/** Where a post is read: here if it is local or a group here shared it, else on its own server. */
export function postHref({ post, author, original }: PostView): string {
  if (original && (original.post.local || !isGroup(author))) return postHref(original);
  return post.local ? `/@${author.username}/${post.id}` : (post.url ?? post.uri);
}

/** Only the counts that are not zero. */
export function Counts({ post, href }: { post: Post; href?: string }): JSX.Element {
  const replies = counted(post.repliesCount, "reply", "replies");
  return (
    <>
      {post.repliesCount > 0 ? <a href={`${href ?? ""}#replies`}>{replies}</a> : null}
      {post.boostsCount > 0 ? <span>{counted(post.boostsCount, "boost")}</span> : null}
      {post.likesCount > 0 ? <span>{counted(post.likesCount, "like")}</span> : null}
    </>
  );
}

interface PostProps {
  app: App;
  view: PostView;
  /** A word above the post that says why it is here. */
  label?: Child;
  class?: string;
}

/** A post in a list or a thread. */
export function PostCard({ app, view, label, class: extra }: PostProps): JSX.Element {
  const { post, author } = view.original ?? view;
  const href = postHref(view);
  return (
    <article class={extra ? `post ${extra}` : "post"}>
      {label ? <p class="post-label">{label}</p> : null}
      <header>
        <Person app={app} actor={author} />
        <a class="post-time" href={href}>
          <Time value={post.createdAt} format="relative" />
        </a>
      </header>
      {post.title ? (
        <h2 class="post-title" dir="auto" lang={post.language ?? undefined}>
          <a href={href}>{richText(post.title, post.emojis)}</a>
        </h2>
      ) : null}
      <PostBody post={post} more={href} />
      <footer>
        <Counts post={post} href={href} />
        {post.editedAt === null ? null : <span>Edited</span>}
      </footer>
    </article>
  );
}

function labelOf({ post, author, original }: PostView): Child {
  // All that a group shows is shared, so that goes without saying.
  if (!original || isGroup(author)) return (original?.post ?? post).inReplyTo ? "Reply" : null;
  return (
    <>
      Boosted by <Name actor={author} />
    </>
  );
}

interface ListProps {
  app: App;
  views: PostView[];
  pinned?: ReadonlySet<string>;
}

export function PostList({ app, views, pinned }: ListProps): JSX.Element {
  return (
    <div class="posts">
      {views.map((view) => (
        <PostCard
          app={app}
          view={view}
          label={pinned?.has(view.post.id) ? "Pinned" : labelOf(view)}
        />
      ))}
    </div>
  );
}
