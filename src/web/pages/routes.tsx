import type { Context, Handler } from "hono";
import type { Actor } from "../../accounts/actor.ts";
import type { App } from "../../platform/app.ts";
import { createRoutes, type DoorEnv } from "../../platform/http.ts";
import { isGroup, profileHref, shownAccount } from "./account.ts";
import { assetRoutes } from "./assets/routes.ts";
import { atomFeed } from "./feed.ts";
import { followPage, submitFollow } from "./follow.tsx";
import { frontPage } from "./front.tsx";
import { hashtagPage } from "./hashtag.tsx";
import { interactPage } from "./interact.tsx";
import { directoryPage, followsPage } from "./people.tsx";
import { profilePage } from "./profile.tsx";
import { postPage } from "./thread.tsx";

const ACCOUNT = "/:name{@[\\w-]+}";

type AccountPage = (
  app: App,
  url: URL,
  account: Actor,
  c: Context<DoorEnv>,
) => Response | Promise<Response>;

/** A page about the account that the path names. */
function about(render: AccountPage): Handler<DoorEnv> {
  return async (c) => {
    const username = String(c.req.param("name")).replace(/^@|\.atom$/g, "");
    return render(c.env.app, new URL(c.req.url), await shownAccount(c.env.app, username), c);
  };
}

/** The pages for visitors. A request for an ActivityPub document has been answered before these. */
export const pageRoutes = createRoutes()
  .route("/", assetRoutes)
  .get("/", (c) => frontPage(c.env.app, new URL(c.req.url)))
  .get("/directory", (c) => directoryPage(c.env.app, new URL(c.req.url)))
  .get("/tags/:tag", (c) => hashtagPage(c.env.app, new URL(c.req.url), c.req.param("tag")))
  .get("/interact", (c) => interactPage(c.env.app, c.req.query("uri") ?? ""))
  // Other servers' follow forms guess Mastodon's path when they are given only our name.
  .get("/authorize_interaction", (c) => interactPage(c.env.app, c.req.query("uri") ?? ""))
  .get(
    "/groups/:name",
    about((app, url, account, c) =>
      isGroup(account) ? profilePage(app, url, account) : c.redirect(profileHref(account)),
    ),
  )
  .get("/:name{@[\\w-]+\\.atom}", about(atomFeed))
  .get(ACCOUNT, about(profilePage))
  .get(
    `${ACCOUNT}/followers`,
    about((app, url, account) => followsPage(app, url, account, "followers")),
  )
  .get(
    `${ACCOUNT}/following`,
    about((app, url, account) => followsPage(app, url, account, "following")),
  )
  .get(
    `${ACCOUNT}/follow`,
    about((app, _url, account) => followPage(app, account)),
  )
  .post(
    `${ACCOUNT}/follow`,
    about((app, _url, account, c) => submitFollow(app, c.req.raw, account)),
  )
  .get(
    `${ACCOUNT}/:id{\\d+}`,
    about((app, url, account, c) => postPage(app, url, account, String(c.req.param("id")))),
  );
