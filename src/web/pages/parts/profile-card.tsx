import type { JSX } from "hono/jsx/jsx-runtime";
import { type Actor, handleOf } from "../../../accounts/actor.ts";
import type { App } from "../../../platform/app.ts";
import { Badge, Notice, Time } from "../../frame/index.ts";
import { grouped } from "../../wording.ts";
import { canBeFollowed, isGroup, profileHref } from "../account.ts";
import { richHtml, richText } from "./emoji.tsx";
import { FollowForm } from "./follow-form.tsx";
import { Avatar, Kind, Name } from "./person.tsx";

interface CardProps {
  app: App;
  account: Actor;
}

function Fields({ account: { fields, emojis, createdAt } }: { account: Actor }): JSX.Element {
  return (
    <dl class="facts">
      {fields.map(({ name, value }) => (
        <>
          <dt dir="auto">{richText(name, emojis)}</dt>
          {/* With `me`, a site that links back here can be shown as verified. */}
          <dd class="prose">{richHtml(value.replace(/(<a [^>]*rel=")/g, "$1me "), emojis)}</dd>
        </>
      ))}
      <dt>Here since</dt>
      <dd>
        <Time value={createdAt} format="date" />
      </dd>
    </dl>
  );
}

function Figures({ account }: { account: Actor }): JSX.Element {
  const path = profileHref(account);
  const { postsCount, followersCount, followingCount } = account;
  const follower = isGroup(account) ? "member" : "follower";
  return (
    <p class="figures">
      <a href={path}>
        <b>{grouped(postsCount)}</b> {postsCount === 1 ? "post" : "posts"}
      </a>
      <a href={`${path}/followers`}>
        <b>{grouped(followersCount)}</b> {followersCount === 1 ? follower : `${follower}s`}
      </a>
      <a href={`${path}/following`}>
        <b>{grouped(followingCount)}</b> following
      </a>
    </p>
  );
}

function HowToJoin({ app, account }: CardProps): JSX.Element {
  return (
    <section class="join">
      <h2>How to join</h2>
      <p>
        Follow this group from any fediverse account to join it. Then mention it in a public post to
        start a thread, which every member gets.
      </p>
      <FollowForm app={app} account={account} />
    </section>
  );
}

export function ProfileCard({ app, account }: CardProps): JSX.Element {
  return (
    <header class="profile">
      {account.header ? <img class="banner" src={account.header} alt="" /> : <div class="banner" />}
      <div class="profile-body">
        <Avatar actor={account} />
        <div>
          <h1>
            <Name actor={account} />
          </h1>
          <p class="cluster">
            <span class="handle copy">@{handleOf(app, account)}</span>
            <Kind actor={account} />
            {account.locked ? (
              <Badge>Approves {isGroup(account) ? "members" : "followers"}</Badge>
            ) : null}
          </p>
        </div>
        {canBeFollowed(account) && !isGroup(account) ? (
          <details class="follow">
            <summary class="button">Follow</summary>
            <FollowForm app={app} account={account} />
          </details>
        ) : null}
        {account.summary ? (
          <div class="prose">{richHtml(account.summary, account.emojis)}</div>
        ) : null}
        <Fields account={account} />
        <Figures account={account} />
        {canBeFollowed(account) && isGroup(account) ? (
          <HowToJoin app={app} account={account} />
        ) : null}
      </div>
    </header>
  );
}

/** Says that an account is a memorial, or where it has moved. `successor` is that one, if stored. */
export function Standing(props: CardProps & { successor: Actor | null }): JSX.Element {
  const { app, account, successor } = props;
  return (
    <>
      {account.memorial ? (
        <Notice tone="neutral" title="In memoriam">
          <p>This account is kept as a memorial.</p>
        </Notice>
      ) : null}
      {account.movedTo ? (
        <Notice title="This account has moved">
          <p>
            It is now at{" "}
            <a href={successor ? profileHref(successor) : account.movedTo}>
              {successor ? `@${handleOf(app, successor)}` : account.movedTo}
            </a>
            .
          </p>
        </Notice>
      ) : null}
    </>
  );
}
