import { Hono } from "hono";
import { TrieRouter } from "hono/router/trie-router";
import { accounts } from "./accounts/feature.ts";
import { adminApiRoutes } from "./admin/api/routes.ts";
import { dashboardRoutes } from "./admin/dashboard/routes.tsx";
import { bots } from "./bots/feature.ts";
import type { Hooks } from "./bots/index.ts";
import { conversations } from "./conversations/feature.ts";
import { delivery } from "./delivery/feature.ts";
import { clientToServerRoutes } from "./federation/client-to-server/routes.ts";
import { notifyRoutes } from "./federation/notify.ts";
import { relayRoutes } from "./federation/relay.ts";
import { federationRoutes } from "./federation/routes.ts";
import { feeds } from "./feeds/feature.ts";
import { follows } from "./follows/feature.ts";
import { groups } from "./groups/feature.ts";
import { lists } from "./lists/feature.ts";
import { mastodonRoutes } from "./mastodon/routes.ts";
import { media } from "./media/feature.ts";
import { moderation } from "./moderation/feature.ts";
import { moving } from "./moving/feature.ts";
import { notifications } from "./notifications/feature.ts";
import { notify } from "./notify/feature.ts";
import { oauth } from "./oauth/feature.ts";
import { Refusal } from "./platform/errors.ts";
import { createHandlers, type Handlers } from "./platform/handlers.ts";
import type { DoorEnv } from "./platform/http.ts";
import { polls } from "./polls/feature.ts";
import { posts } from "./posts/feature.ts";
import { reactions } from "./reactions/feature.ts";
import { relay } from "./relay/feature.ts";
import { timelines } from "./timelines/feature.ts";
import { traces } from "./traces/feature.ts";
import type { Pattern } from "./validation/index.ts";
import { renderError, renderOutage } from "./web/errors.ts";
import { mediaRoutes } from "./web/media.ts";
import { pageRoutes } from "./web/pages/routes.tsx";
import { relayPageRoutes } from "./web/relay.tsx";
import { validateRoutes } from "./web/validate.tsx";

export * from "./bots/index.ts";
export type { Env } from "./platform/bindings.ts";

export interface WorkerOptions {
  /** What bots do, and how Notify requests and relay subscriptions are answered. */
  hooks?: Hooks;
  /** COAR Notify patterns of your own, for the inbox and the validator. */
  patterns?: readonly Pattern[];
}

/** A whole Fedge server, to be a Worker's default export. */
export function createWorker({ hooks = {}, patterns = [] }: WorkerOptions = {}): Handlers {
  // The default router would compile every route into one pattern on an isolate's first request.
  const routes = new Hono<DoorEnv>({ router: new TrieRouter(), strict: false })
    .route("/", notifyRoutes)
    .route("/", relayRoutes)
    .route("/", clientToServerRoutes)
    .route("/", federationRoutes)
    .route("/", validateRoutes)
    .route("/api/admin", adminApiRoutes)
    .route("/", mastodonRoutes)
    .route("/", mediaRoutes)
    .route("/", dashboardRoutes)
    .route("/", relayPageRoutes)
    .route("/", pageRoutes)
    .onError(renderError)
    .notFound((c) => renderError(new Refusal(404, "There is nothing at this address"), c));

  return createHandlers(routes, renderOutage, [
    delivery,
    accounts,
    follows,
    posts,
    reactions,
    polls,
    timelines,
    notifications,
    media,
    oauth,
    lists,
    conversations,
    relay,
    // After timelines and lists: it takes a group's boost out of those that hold the post already.
    groups,
    moderation,
    moving,
    feeds,
    traces,
    notify(patterns),
    bots(hooks),
  ]);
}
