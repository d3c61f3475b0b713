import { createRoutes } from "../../platform/http.ts";
import { lookUpDocument } from "../../search/resolve.ts";
import { requireAdmin } from "../token.ts";
import { accountRoutes } from "./accounts.ts";
import { backupRoutes } from "./backup.ts";
import { deliveryRoutes } from "./deliveries.ts";
import { emojiRoutes } from "./emojis.ts";
import { feedRoutes } from "./feeds.ts";
import { moderationRoutes } from "./moderation.ts";
import { movingRoutes } from "./moving.ts";
import { notifyRoutes } from "./notify.ts";
import { relayRoutes } from "./relay.ts";
import { traceRoutes } from "./traces.ts";

export const adminApiRoutes = createRoutes()
  .use((c, next) => {
    requireAdmin(c.env.app, c.req.raw);
    c.header("Cache-Control", "no-store");
    return next();
  })
  .get("/lookup", async (c) =>
    c.json(await lookUpDocument(c.env.app, c.req.query("q")?.trim() ?? "")),
  )
  .route("/", accountRoutes)
  .route("/", deliveryRoutes)
  .route("/", emojiRoutes)
  .route("/", relayRoutes)
  .route("/", notifyRoutes)
  .route("/", moderationRoutes)
  .route("/", backupRoutes)
  .route("/", movingRoutes)
  .route("/", feedRoutes)
  .route("/", traceRoutes);
