import { addEmoji, listEmojis, removeEmoji } from "../../emojis/emojis.ts";
import { createRoutes, readForm, UPLOAD_LIMIT } from "../../platform/http.ts";
import { insist } from "../../platform/input.ts";

export const emojiRoutes = createRoutes()
  .get("/emojis", async (c) => c.json({ items: await listEmojis(c.env.app), next: null }))
  .post("/emojis", async (c) => {
    const form = await readForm(c.req.raw, UPLOAD_LIMIT);
    const shortcode = form.get("shortcode");
    const image = form.get("image");
    insist(typeof shortcode === "string", "shortcode is missing");
    insist(image instanceof File, "image must be a file");
    return c.json(await addEmoji(c.env.app, shortcode, await image.bytes()), 201);
  })
  .delete("/emojis/:shortcode", async (c) => {
    await removeEmoji(c.env.app, c.req.param("shortcode"));
    return c.json({});
  });
