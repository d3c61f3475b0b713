import { exportPage } from "../../backup/export.ts";
import { PAGE_LIMIT } from "../../backup/page.ts";
import { abandonRestore, restorePage, restoreStatus } from "../../backup/restore.ts";
import { createRoutes } from "../../platform/http.ts";
import { readBody } from "../../platform/net/body.ts";

export const backupRoutes = createRoutes()
  .get("/backup", async (c) => {
    const { body } = await exportPage(c.env.app, c.req.query("cursor"));
    return c.body(body, 200, { "Content-Type": "application/octet-stream" });
  })
  .get("/restore", async (c) => c.json(await restoreStatus(c.env.app)))
  .post("/restore", async (c) =>
    c.json(await restorePage(c.env.app, await readBody(c.req.raw, PAGE_LIMIT))),
  )
  .delete("/restore", async (c) => {
    await abandonRestore(c.env.app);
    return c.json({});
  });
