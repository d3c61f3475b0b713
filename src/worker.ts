import { Hono } from "hono";
import { TrieRouter } from "hono/router/trie-router";
import { accounts } from "./accounts/feature.ts";
import { adminApiRoutes } from "./admin/api/routes.ts";
import { delivery } from "./delivery/feature.ts";
import { federationRoutes } from "./federation/routes.ts";
import { follows } from "./follows/feature.ts";
import { mastodonRoutes } from "./mastodon/routes.ts";
import { media } from "./media/feature.ts";
import { notifications } from "./notifications/feature.ts";
import { Refusal } from "./platform/errors.ts";
import { createHandlers, type Handlers } from "./platform/handlers.ts";
import type { DoorEnv } from "./platform/http.ts";
import { polls } from "./polls/feature.ts";
import { posts } from "./posts/feature.ts";
import { reactions } from "./reactions/feature.ts";
import { timelines } from "./timelines/feature.ts";
import { renderError } from "./web/errors.ts";
import { mediaRoutes } from "./web/media.ts";

/** A whole Fedge server, to be a Worker's default export. */
export function createWorker(): Handlers {
  // The default router would compile every route into one pattern on an isolate's first request.
  const routes = new Hono<DoorEnv>({ router: new TrieRouter(), strict: false })
    .route("/", federationRoutes)
    .route("/api/admin", adminApiRoutes)
    .route("/", mastodonRoutes)
    .route("/", mediaRoutes)
    .onError(renderError)
    .notFound((c) => renderError(new Refusal(404, "There is nothing at this address"), c));

  return createHandlers(routes, [
    delivery,
    accounts,
    follows,
    posts,
    reactions,
    polls,
    timelines,
    notifications,
    media,
  ]);
}
