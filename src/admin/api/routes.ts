import { createRoutes } from "../../platform/http.ts";
import { lookUpDocument } from "../../search/resolve.ts";
import { requireAdmin } from "../token.ts";
import { accountRoutes } from "./accounts.ts";
import { deliveryRoutes } from "./deliveries.ts";
import { emojiRoutes } from "./emojis.ts";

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
  .route("/", emojiRoutes);
