import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { viewPosts } from "../../posts/view.ts";
import { isHashtag } from "../../text/scan.ts";
import { tagTimeline } from "../../timelines/names.ts";
import { readTimeline } from "../../timelines/read.ts";
import { EmptyState, Heading, Pager } from "../frame/index.ts";
import { byId, POSTS_PER_PAGE, readPage } from "./paging.ts";
import { PostList } from "./parts/post.tsx";
import { publicPage } from "./public-page.ts";

export async function hashtagPage(app: App, url: URL, name: string): Promise<Response> {
  if (!isHashtag(name)) throw new Refusal(404, "This is not a hashtag");
  const timeline = tagTimeline(name);
  const { items, previous, next } = await readPage(
    url,
    POSTS_PER_PAGE,
    (page) => readTimeline(app, null, timeline, page),
    byId,
  );
  const views = await viewPosts(app, null, items);
  const title = `#${name}`;
  const description = "Public posts with this hashtag that this server knows of.";
  // It shows other servers' posts, whose authors did not ask to be indexed here.
  return publicPage(
    app,
    { title, description, canonical: `/tags/${encodeURIComponent(name)}`, noindex: true },
    <>
      <Heading eyebrow="Hashtag" title={<bdi>{title}</bdi>}>
        {description}
      </Heading>
      {views.length > 0 ? (
        <PostList app={app} views={views} />
      ) : (
        <EmptyState title="No public posts here" />
      )}
      <Pager previous={previous} next={next} />
    </>,
  );
}
