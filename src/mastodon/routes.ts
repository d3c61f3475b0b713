import { cors } from "hono/cors";
import { createRoutes } from "../platform/http.ts";
import { appRoutes } from "./oauth/apps.ts";
import { authorizeRoutes } from "./oauth/authorize.ts";
import { METADATA_PATH, tokenRoutes } from "./oauth/tokens.ts";
import { absentRoutes } from "./routes/absent.ts";
import { accountRoutes } from "./routes/accounts.ts";
import { conversationRoutes } from "./routes/conversations.ts";
import { instanceRoutes } from "./routes/instance.ts";
import { listRoutes } from "./routes/lists.ts";
import { markerRoutes } from "./routes/markers.ts";
import { mediaRoutes } from "./routes/media.ts";
import { notificationRoutes } from "./routes/notifications.ts";
import { pollRoutes } from "./routes/polls.ts";
import { profileRoutes } from "./routes/profile.ts";
import { reactionRoutes } from "./routes/reactions.ts";
import { relationshipRoutes } from "./routes/relationships.ts";
import { reportRoutes } from "./routes/reports.ts";
import { searchRoutes } from "./routes/search.ts";
import { statusRoutes } from "./routes/statuses.ts";
import { timelineRoutes } from "./routes/timelines.ts";

// Tokens travel in a header, never in a cookie, so any web app may call. It pages by `Link`.
const forWebApps = cors({
  allowMethods: ["GET", "POST", "PUT", "PATCH", "DELETE"],
  exposeHeaders: ["Link", "Retry-After", "X-Request-Id"],
  maxAge: 86_400,
});

export const mastodonRoutes = createRoutes();

for (const path of ["/api/v1/*", "/api/v2/*", "/oauth/token", "/oauth/revoke", METADATA_PATH]) {
  mastodonRoutes.use(path, forWebApps);
}

mastodonRoutes.route("/", authorizeRoutes).route("/", tokenRoutes);

for (const routes of [
  appRoutes,
  profileRoutes,
  relationshipRoutes,
  accountRoutes,
  statusRoutes,
  reactionRoutes,
  pollRoutes,
  mediaRoutes,
  timelineRoutes,
  notificationRoutes,
  searchRoutes,
  instanceRoutes,
  markerRoutes,
  listRoutes,
  conversationRoutes,
  reportRoutes,
  absentRoutes,
]) {
  mastodonRoutes.route("/api", routes);
}
