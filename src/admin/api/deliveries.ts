import * as z from "zod/mini";
import { type Delivery, listDeliveries, retryDeliveries } from "../../delivery/retries.ts";
import { createRoutes } from "../../platform/http.ts";
import { parseInput } from "../../platform/input.ts";
import { parseJson } from "../../platform/json.ts";
import { JSON_LIMIT, readBody } from "../../platform/net/body.ts";
import { isoTime } from "../../platform/time.ts";
import { listing } from "./listing.ts";

const FILTER = z.object({
  state: z.optional(z.enum(["retrying", "failed"])),
  host: z.optional(z.string()),
});
const RETRY = z.object({ ids: z.optional(z.array(z.string())), host: z.optional(z.string()) });

function render(delivery: Delivery): object {
  const { id, inbox, activity, type, state, attempts } = delivery;
  return {
    id,
    inbox,
    activity,
    type,
    state,
    attempts,
    last_status: delivery.lastStatus,
    last_error: delivery.lastError,
    next_attempt_at: isoTime(delivery.nextAttemptAt),
  };
}

export const deliveryRoutes = createRoutes()
  .get("/deliveries", (c) => {
    const filter = parseInput(FILTER, c.req.query());
    return listing(
      c,
      (page) => listDeliveries(c.env.app, page, filter),
      render,
      ({ id }) => id,
    );
  })
  .post("/deliveries/retry", async (c) => {
    const body = await readBody(c.req.raw, JSON_LIMIT);
    const chosen = parseInput(RETRY, body.length === 0 ? {} : parseJson(body));
    return c.json({ retried: await retryDeliveries(c.env.app, chosen) });
  });
