import * as z from "zod/mini";
import { createRoutes } from "../../platform/http.ts";
import { timeOfId } from "../../platform/ids.ts";
import { parseInput } from "../../platform/input.ts";
import { isoTime } from "../../platform/time.ts";
import { approveSubscriber, listSubscribers, removeSubscriber } from "../../relay/subscribers.ts";
import type { Subscription } from "../../relay/subscription.ts";
import { listing } from "./listing.ts";

const FILTER = z.object({ state: z.optional(z.enum(["pending", "accepted"])) });

function render({ id, actor, style, state }: Subscription): object {
  return { id, actor: actor.uri, style, state, created_at: isoTime(timeOfId(id)) };
}

export const relayRoutes = createRoutes()
  .get("/relay/subscribers", (c) => {
    const filter = parseInput(FILTER, c.req.query());
    return listing(
      c,
      (page) => listSubscribers(c.env.app, page, filter),
      render,
      ({ id }) => id,
    );
  })
  .post("/relay/subscribers/:id/approve", async (c) =>
    c.json(render(await approveSubscriber(c.env.app, c.req.param("id")))),
  )
  .delete("/relay/subscribers/:id", async (c) => {
    await removeSubscriber(c.env.app, c.req.param("id"));
    return c.json({});
  });
