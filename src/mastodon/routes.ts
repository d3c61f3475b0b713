import { createRoutes } from "../platform/http.ts";
import { accountRoutes } from "./routes/accounts.ts";
import { mediaRoutes } from "./routes/media.ts";
import { notificationRoutes } from "./routes/notifications.ts";
import { pollRoutes } from "./routes/polls.ts";
import { profileRoutes } from "./routes/profile.ts";
import { reactionRoutes } from "./routes/reactions.ts";
import { relationshipRoutes } from "./routes/relationships.ts";
import { searchRoutes } from "./routes/search.ts";
import { statusRoutes } from "./routes/statuses.ts";
import { timelineRoutes } from "./routes/timelines.ts";

export const mastodonRoutes = createRoutes();

for (const routes of [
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
]) {
  mastodonRoutes.route("/api", routes);
}
