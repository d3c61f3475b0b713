import { countUsage } from "../../accounts/list.ts";
import { listPeers } from "../../accounts/peers.ts";
import { listEmojis } from "../../emojis/emojis.ts";
import { createRoutes } from "../../platform/http.ts";
import { escapeHtml } from "../../text/html.ts";
import { emojiEntity } from "../entities/emoji.ts";
import { instanceV1Entity, instanceV2Entity } from "../entities/instance.ts";

// These ignore any token, so that an app with a stale one can still start a new sign-in.
export const instanceRoutes = createRoutes()
  .get("/v1/instance", async (c) => {
    const { app } = c.env;
    const [usage, peers] = await Promise.all([countUsage(app), listPeers(app)]);
    return c.json(instanceV1Entity(app, usage, peers.length));
  })
  .get("/v2/instance", async (c) =>
    c.json(instanceV2Entity(c.env.app, await countUsage(c.env.app))),
  )
  .get("/v1/instance/peers", async (c) => c.json(await listPeers(c.env.app)))
  .get("/v1/instance/extended_description", (c) => {
    const text = c.env.app.config.siteDescription;
    return c.json({ updated_at: null, content: text && `<p>${escapeHtml(text)}</p>` });
  })
  .get("/v1/custom_emojis", async (c) => c.json((await listEmojis(c.env.app)).map(emojiEntity)));
