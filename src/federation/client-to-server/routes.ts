import type { Context, Handler } from "hono";
import { ACTIVITY_JSON } from "../../activitypub/context.ts";
import { withContext } from "../../activitypub/write.ts";
import { findActivity } from "../../client-to-server/activities.ts";
import { countInbox, readInbox } from "../../client-to-server/inbox.ts";
import { countOutbox, readOutbox } from "../../client-to-server/outbox.ts";
import { submit } from "../../client-to-server/submit.ts";
import type { App } from "../../platform/app.ts";
import type { Listed, PageRequest } from "../../platform/db/paging.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv, readJson } from "../../platform/http.ts";
import { idBound } from "../../platform/ids.ts";
import type { JsonObject } from "../../platform/json.ts";
import { writeOrigin, writePost } from "../../posts/document.ts";
import { type PostView, viewPost } from "../../posts/view.ts";
import { findVisiblePost } from "../../posts/visibility.ts";
import { findOwner, requireOwner } from "./owner.ts";

const PER_PAGE = 20;
const HEADERS = { "Content-Type": ACTIVITY_JSON, "Cache-Control": "no-store" };
const POST = "/users/:name/statuses/:id{\\d+}";

const SCOPES = {
  Create: "write:statuses",
  Update: "write:statuses",
  Delete: "write:statuses",
  Announce: "write:statuses",
  Like: "write:favourites",
  Follow: "write:follows",
  Block: "write:blocks",
  Profile: "write:accounts",
} as const;

function answer(c: Context<DoorEnv>, document: JsonObject): Response {
  return c.json(withContext(document), 200, HEADERS);
}

async function collection(
  c: Context<DoorEnv>,
  id: string,
  count: () => Promise<number | null>,
  list: (page: PageRequest) => Promise<Listed<JsonObject>[]>,
): Promise<Response> {
  const cursor = c.req.query("cursor");
  const pageAt = (start: string): string => `${id}?cursor=${encodeURIComponent(start)}`;
  if (cursor === undefined) {
    const totalItems = (await count()) ?? undefined;
    return answer(c, { id, type: "OrderedCollection", totalItems, first: pageAt("first") });
  }
  const listed = await list({ limit: PER_PAGE + 1, maxId: idBound(cursor) });
  const last = listed.length > PER_PAGE ? listed[PER_PAGE - 1] : undefined;
  return answer(c, {
    id: pageAt(cursor),
    type: "OrderedCollectionPage",
    partOf: id,
    next: last && pageAt(last.cursor),
    orderedItems: listed.slice(0, PER_PAGE).map(({ item }) => item),
  });
}

/** The owner's token opens a post of any visibility. Everyone else goes on to the usual route. */
function ownPost(write: (app: App, view: PostView) => JsonObject): Handler<DoorEnv> {
  return async (c, next) => {
    const { app } = c.env;
    const owner = await findOwner(c);
    if (!owner) return next();
    const post = await findVisiblePost(app, owner.account, String(c.req.param("id")));
    const isHere =
      post?.authorId === owner.account.id && (!post.boostOfId || write === writeOrigin);
    const view = isHere ? await viewPost(app, owner.account, post) : null;
    if (!view) return next();
    owner.need("read:statuses");
    return answer(c, write(app, view));
  };
}

export const clientToServerRoutes = createRoutes()
  .post("/users/:name/outbox", async (c) => {
    const { account, need } = await requireOwner(c);
    const document = await readJson(c.req.raw);
    const activity = await submit(c.env.app, account, document, (type) => need(SCOPES[type]));
    return c.json(withContext(activity), 201, { ...HEADERS, Location: activity.id });
  })
  .get("/users/:name/inbox", async (c) => {
    const { account, need } = await requireOwner(c);
    need("read:statuses");
    need("read:notifications");
    const { app } = c.env;
    return collection(
      c,
      account.inbox,
      () => countInbox(app, account),
      (page) => readInbox(app, account, page),
    );
  })
  .get("/users/:name/outbox", async (c, next) => {
    const owner = await findOwner(c);
    if (!owner) return next();
    owner.need("read:statuses");
    const { account } = owner;
    const { app } = c.env;
    return collection(
      c,
      `${account.uri}/outbox`,
      () => countOutbox(app, account),
      (page) => readOutbox(app, account, page),
    );
  })
  .get(POST, ownPost(writePost))
  .get(`${POST}/activity`, ownPost(writeOrigin))
  .on(
    "GET",
    ["/users/:name/activities/*", `${POST}/delete`, `${POST}/activity/undo`],
    async (c, next) => {
      const { app } = c.env;
      const owner = await findOwner(c);
      if (!owner) return next();
      owner.need("read:statuses");
      const kept = await findActivity(app, owner.account, app.origin + c.req.path);
      return answer(c, found(kept, "Activity").activity);
    },
  );
