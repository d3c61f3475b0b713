import type { Context } from "hono";
import * as z from "zod/mini";
import { findOwnMedia, type Media, toAttachment } from "../../media/media.ts";
import { captionMedia, uploadMedia } from "../../media/upload.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, type DoorEnv, UPLOAD_LIMIT } from "../../platform/http.ts";
import { accountOf } from "../auth.ts";
import { CAPTION } from "../draft.ts";
import { mediaEntity } from "../entities/media.ts";
import { file, readParams } from "../params.ts";

const UPLOAD = z.object({ file, ...CAPTION });
const RECAPTION = z.object(CAPTION);

function answer(c: Context<DoorEnv>, media: Media): Response {
  return c.json(mediaEntity(toAttachment(c.env.app, media)));
}

async function ownMedia(c: Context<DoorEnv>): Promise<Media> {
  const { id } = await accountOf(c, "write:media");
  return found(await findOwnMedia(c.env.app, id, String(c.req.param("id"))), "Media");
}

export const mediaRoutes = createRoutes()
  .on("POST", ["/v1/media", "/v2/media"], async (c) => {
    const { id: accountId } = await accountOf(c, "write:media");
    const { file, ...caption } = await readParams(c, UPLOAD, UPLOAD_LIMIT);
    return answer(
      c,
      await uploadMedia(c.env.app, { ...caption, accountId, bytes: await file.bytes() }),
    );
  })
  .get("/v1/media/:id", async (c) => answer(c, await ownMedia(c)))
  .put("/v1/media/:id", async (c) =>
    answer(c, await captionMedia(c.env.app, await ownMedia(c), await readParams(c, RECAPTION))),
  );
