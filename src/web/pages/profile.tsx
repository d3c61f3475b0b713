import type { JSX } from "hono/jsx/jsx-runtime";
import { type Actor, findActorByUri, handleOf } from "../../accounts/actor.ts";
import { ACTIVITY_JSON } from "../../activitypub/context.ts";
import type { App } from "../../platform/app.ts";
import type { PageRequest } from "../../platform/db/paging.ts";
import { listPinned } from "../../posts/pins.ts";
import type { Post } from "../../posts/post.ts";
import { viewPosts } from "../../posts/view.ts";
import { type PostFilter, readPostsOf } from "../../timelines/read.ts";
import { readThreadsOf } from "../../timelines/threads.ts";
import { EmptyState, Pager } from "../frame/index.ts";
import { canBeFollowed, isGroup, nameOf, profileHref } from "./account.ts";
import { ATOM } from "./feed.ts";
import { byId, POSTS_PER_PAGE, readPage } from "./paging.ts";
import { followTargets } from "./parts/follow-form.tsx";
import { PostList } from "./parts/post.tsx";
import { ProfileCard, Standing } from "./parts/profile-card.tsx";
import { publicPage } from "./public-page.ts";
import { profileSheet } from "./styles/profile.ts";
import { excerptOf } from "./summary.ts";

interface Tab {
  /** The value of `?show=`. */
  show: string | null;
  label: string;
  read(app: App, account: Actor, page: PageRequest): Promise<Post[]>;
}

function filtered(filter: PostFilter): Tab["read"] {
  return (app, account, page) => readPostsOf(app, null, account, page, filter);
}

const WITH_REPLIES: Tab = { show: "replies", label: "With replies", read: filtered({}) };
const ACCOUNT_TABS: [Tab, ...Tab[]] = [
  { show: null, label: "Posts", read: filtered({ withoutReplies: true }) },
  WITH_REPLIES,
  { show: "media", label: "Media", read: filtered({ onlyMedia: true }) },
];
const GROUP_TABS: [Tab, ...Tab[]] = [
  {
    show: null,
    label: "Threads",
    read: (app, group, page) => readThreadsOf(app, null, group, page),
  },
  WITH_REPLIES,
];

function Tabs({ path, tabs, current }: { path: string; tabs: Tab[]; current: Tab }): JSX.Element {
  return (
    <nav class="tabs" aria-label="Posts">
      {tabs.map((tab) => (
        <a
          href={tab.show ? `${path}?show=${tab.show}` : path}
          aria-current={tab === current ? "page" : undefined}
        >
          {tab.label}
        </a>
      ))}
      <a class="feed" href={`${path}.atom`} type={ATOM}>
        Feed
      </a>
    </nav>
  );
}

/** An account with its posts, or a group with its threads. Four queries at most. */
export async function profilePage(app: App, url: URL, account: Actor): Promise<Response> {
  const tabs = isGroup(account) ? GROUP_TABS : ACCOUNT_TABS;
  const tab = tabs.find(({ show }) => show === url.searchParams.get("show")) ?? tabs[0];
  const [{ items, isFirst, ...links }, pins, successor] = await Promise.all([
    readPage(url, POSTS_PER_PAGE, (page) => tab.read(app, account, page), byId),
    tab.show === null ? listPinned(app, null, account) : [],
    account.movedTo === null ? null : findActorByUri(app, account.movedTo),
  ]);
  const onTop = isFirst ? pins : [];
  const pinned = new Set(onTop.map(byId));
  const views = await viewPosts(app, null, [
    ...onTop,
    ...items.filter(({ id }) => !pinned.has(id)),
  ]);

  const path = profileHref(account);
  return publicPage(
    app,
    {
      title: `${nameOf(account)} (@${handleOf(app, account)})`,
      description: excerptOf(account.summary, 280),
      canonical: path,
      image: account.avatar ?? "/assets/avatar.png",
      ogType: "profile",
      noindex: !account.discoverable,
      alternates: [
        { type: ACTIVITY_JSON, href: account.uri },
        { type: ATOM, href: `${app.origin}${path}.atom`, title: nameOf(account) },
      ],
      styles: [profileSheet],
      formAction: canBeFollowed(account) ? followTargets(app) : [],
    },
    <>
      <Standing app={app} account={account} successor={successor} />
      <ProfileCard app={app} account={account} />
      <Tabs path={path} tabs={tabs} current={tab} />
      {views.length > 0 ? (
        <PostList app={app} views={views} pinned={pinned} />
      ) : (
        <EmptyState title={isGroup(account) ? "No threads here" : "No public posts here"} />
      )}
      <Pager {...links} />
    </>,
  );
}
