import { listDiscoverable } from "../../accounts/directory.ts";
import { listAccounts } from "../../accounts/list.ts";
import { type App, siteName } from "../../platform/app.ts";
import { viewPosts } from "../../posts/view.ts";
import { readPublicTimeline } from "../../timelines/read.ts";
import { EmptyState, Heading, Pager } from "../frame/index.ts";
import { byId, POSTS_PER_PAGE, readPage } from "./paging.ts";
import { People } from "./parts/person.tsx";
import { PostList } from "./parts/post.tsx";
import { publicPage } from "./public-page.ts";

const ACCOUNTS_SHOWN = 6;
const ABOUT = "A server in the fediverse. Follow its accounts from Mastodon or any other server.";

/** What the server is, some of its accounts, and their public posts. */
export async function frontPage(app: App, url: URL): Promise<Response> {
  const filter = { local: true, withoutReplies: true };
  const [{ items, isFirst, ...links }, accounts, anyAccount] = await Promise.all([
    readPage(url, POSTS_PER_PAGE, (page) => readPublicTimeline(app, null, page, filter), byId),
    listDiscoverable(app, { limit: ACCOUNTS_SHOWN + 1 }),
    listAccounts(app, { limit: 1 }),
  ]);
  const views = await viewPosts(app, null, items);
  const { siteDescription, contactEmail } = app.config;
  const title = siteName(app);
  const description = siteDescription || ABOUT;
  return publicPage(
    app,
    { title, description, canonical: "/", image: "/assets/thumbnail.png" },
    <>
      <Heading title={title}>{description}</Heading>
      {isFirst && accounts.length > 0 ? (
        <>
          <h2>Accounts</h2>
          <People app={app} actors={accounts.slice(0, ACCOUNTS_SHOWN)} />
          {accounts.length > ACCOUNTS_SHOWN ? (
            <Pager next="/directory" nextLabel="All accounts" />
          ) : null}
        </>
      ) : null}
      {anyAccount.length === 0 ? (
        <EmptyState title="This server is running, and has no accounts yet">
          Is it yours? Make the first one in <a href="/admin">the dashboard</a>.
        </EmptyState>
      ) : (
        <>
          <h2>Latest posts</h2>
          {views.length > 0 ? (
            <PostList app={app} views={views} />
          ) : (
            <EmptyState title="No public posts here" />
          )}
        </>
      )}
      <Pager {...links} />
      {contactEmail ? (
        <p class="muted small">
          To reach whoever runs this server, write to{" "}
          <a href={`mailto:${contactEmail}`}>{contactEmail}</a>.
        </p>
      ) : null}
    </>,
  );
}
