import type { Context, Handler } from "hono";
import { ACTIVITY_JSON } from "../activitypub/context.ts";
import { INSTANCE_ACTOR, MODERATOR_ACTOR } from "../activitypub/system-actors.ts";
import { writeCollection } from "../activitypub/write.ts";
import { createRoutes, type DoorEnv } from "../platform/http.ts";
import { escapeHtml } from "../text/html.ts";
import { Reader } from "./access.ts";
import { moderatorsCollection } from "./collections.ts";
import { serve } from "./federation.ts";
import { receive } from "./inbox/receive.ts";
import { preferredForm } from "./negotiate.ts";
import { asNodeInfo20 } from "./node-info.ts";

type DoorContext = Context<DoorEnv>;
type PathOf = (c: DoorContext) => string;

const HANDLE = ":handle{@[\\w-]+}";
const NAME = ":name{[\\w.-]+}";
const ACTORS_WITHOUT_PAGE = [INSTANCE_ACTOR.path, MODERATOR_ACTOR.path];
const AS_DOCUMENT = { "Content-Type": ACTIVITY_JSON };

const samePath: PathOf = (c) => new URL(c.req.url).pathname.replace(/\/$/, "");
const nameIn: PathOf = (c) => c.req.param("name") ?? String(c.req.param("handle")).slice(1);

/** At an id: the document, unless a browser asks, which is sent to the page. */
function atId(page?: PathOf): Handler<DoorEnv> {
  return (c) => {
    if (!page || preferredForm(c) !== "page") return serve(c.env.app, c.req.raw, samePath(c));
    c.header("Vary", "Accept");
    return c.redirect(page(c));
  };
}

/** At a page's address: the document at `id` if that is asked for, else on to the page. */
function atPage(id: PathOf): Handler<DoorEnv> {
  return async (c, next) => {
    if (preferredForm(c) === "document") return serve(c.env.app, c.req.raw, id(c));
    await next();
    c.res.headers.append("Vary", "Accept");
    return c.res;
  };
}

export const federationRoutes = createRoutes()
  .post("/inbox", (c) => receive(c.env.app, c.req.raw))
  .post(INSTANCE_ACTOR.inboxPath, (c) => receive(c.env.app, c.req.raw))
  .post("/users/:name/inbox", (c) => receive(c.env.app, c.req.raw, c.req.param("name")))

  .get("/.well-known/webfinger", atId())
  .get("/.well-known/nodeinfo", atId())
  .get("/nodeinfo/2.1", atId())
  .get("/nodeinfo/2.0", async (c) =>
    asNodeInfo20(await serve(c.env.app, c.req.raw, "/nodeinfo/2.1")),
  )
  .get("/.well-known/host-meta", (c) => {
    const template = escapeHtml(`${c.env.app.origin}/.well-known/webfinger?resource={uri}`);
    const xml =
      '<?xml version="1.0" encoding="UTF-8"?>\n<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0">' +
      `<Link rel="lrdd" template="${template}"/></XRD>\n`;
    return c.body(xml, 200, {
      "Content-Type": "application/xrd+xml",
      "Access-Control-Allow-Origin": "*",
    });
  })

  .on(
    "GET",
    ACTORS_WITHOUT_PAGE,
    atId(() => "/"),
  )
  .on(
    "GET",
    ACTORS_WITHOUT_PAGE.flatMap((path) =>
      ["outbox", "followers", "following"].map((name) => `${path}/${name}`),
    ),
    (c) => c.json(writeCollection(c.env.app.origin + samePath(c), []), 200, AS_DOCUMENT),
  )

  .get(`/users/${NAME}/moderators`, async (c) =>
    c.json(
      await moderatorsCollection(new Reader(c.env.app, c.req.raw), nameIn(c)),
      200,
      AS_DOCUMENT,
    ),
  )
  .get(
    `/users/${NAME}`,
    atId((c) => `/@${nameIn(c)}`),
  )
  .get(
    `/users/${NAME}/outbox`,
    atId((c) => `/@${nameIn(c)}`),
  )
  .get(
    `/users/${NAME}/featured`,
    atId((c) => `/@${nameIn(c)}`),
  )
  .get(
    `/users/${NAME}/followers`,
    atId((c) => `/@${nameIn(c)}/followers`),
  )
  .get(
    `/users/${NAME}/following`,
    atId((c) => `/@${nameIn(c)}/following`),
  )
  .get(
    `/users/${NAME}/statuses/:id{\\d+}`,
    atId((c) => `/@${nameIn(c)}/${c.req.param("id")}`),
  )
  .get(
    `/users/${NAME}/statuses/:id{\\d+}/activity`,
    atId((c) => `/@${nameIn(c)}/${c.req.param("id")}`),
  )

  .get(
    `/${HANDLE}`,
    atPage((c) => `/users/${nameIn(c)}`),
  )
  .get(
    `/groups/${NAME}`,
    atPage((c) => `/users/${nameIn(c)}`),
  )
  .get(
    `/${HANDLE}/followers`,
    atPage((c) => `/users/${nameIn(c)}/followers`),
  )
  .get(
    `/${HANDLE}/following`,
    atPage((c) => `/users/${nameIn(c)}/following`),
  )
  .get(
    `/${HANDLE}/:id{\\d+}`,
    atPage((c) => `/users/${nameIn(c)}/statuses/${c.req.param("id")}`),
  );
