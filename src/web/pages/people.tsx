import type { JSX } from "hono/jsx/jsx-runtime";
import type { Actor } from "../../accounts/actor.ts";
import { listDiscoverable } from "../../accounts/directory.ts";
import { listFollowers, listFollowing } from "../../follows/list.ts";
import type { App } from "../../platform/app.ts";
import { EmptyState, Heading, Pager } from "../frame/index.ts";
import { counted } from "../wording.ts";
import { isGroup, nameOf, profileHref } from "./account.ts";
import { ACCOUNTS_PER_PAGE, byId, readPage } from "./paging.ts";
import { People, Person } from "./parts/person.tsx";
import { publicPage } from "./public-page.ts";

function PeopleOrNobody({ app, actors }: { app: App; actors: Actor[] }): JSX.Element {
  return actors.length > 0 ? (
    <People app={app} actors={actors} />
  ) : (
    <EmptyState title="Nobody here" />
  );
}

export async function followsPage(
  app: App,
  url: URL,
  account: Actor,
  side: "followers" | "following",
): Promise<Response> {
  const { list, label, total } = {
    followers: {
      list: listFollowers,
      label: isGroup(account) ? "Members" : "Followers",
      total: account.followersCount,
    },
    following: { list: listFollowing, label: "Following", total: account.followingCount },
  }[side];
  const { items, previous, next } = await readPage(
    url,
    ACCOUNTS_PER_PAGE,
    (page) => list(app, account, page),
    ({ cursor }) => cursor,
  );
  return publicPage(
    app,
    {
      title: `${label} · ${nameOf(account)}`,
      canonical: `${profileHref(account)}/${side}`,
      noindex: true,
    },
    <>
      <Person app={app} actor={account} />
      <Heading title={label}>{counted(total, "account")}</Heading>
      <PeopleOrNobody app={app} actors={items.map(({ item }) => item)} />
      <Pager previous={previous} next={next} />
    </>,
  );
}

export async function directoryPage(app: App, url: URL): Promise<Response> {
  const { items, previous, next } = await readPage(
    url,
    ACCOUNTS_PER_PAGE,
    (page) => listDiscoverable(app, page),
    byId,
  );
  const description = "The accounts and groups on this server that want to be found.";
  return publicPage(
    app,
    { title: "Accounts", description, canonical: "/directory" },
    <>
      <Heading title="Accounts">{description}</Heading>
      <PeopleOrNobody app={app} actors={items} />
      <Pager previous={previous} next={next} />
    </>,
  );
}
