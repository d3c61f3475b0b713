import type { MiddlewareHandler } from "hono";
import { ACTIVITY_JSON } from "../activitypub/context.ts";
import { RELAY_ACTOR } from "../activitypub/system-actors.ts";
import { writeCollection } from "../activitypub/write.ts";
import { Refusal } from "../platform/errors.ts";
import { createRoutes, type DoorEnv } from "../platform/http.ts";
import { listMembers, type Member } from "../relay/members.ts";
import { isRelayOn, relayUri } from "../relay/subscription.ts";
import { Reader } from "./access.ts";
import { serve } from "./federation.ts";
import { preferredForm } from "./negotiate.ts";

const whileOn: MiddlewareHandler<DoorEnv> = (c, next) => {
  if (!isRelayOn(c.env.app)) throw new Refusal(404, "This server runs no relay");
  return next();
};

function collection(name: string, holds: (member: Member) => boolean): MiddlewareHandler<DoorEnv> {
  return async (c) => {
    const { app } = c.env;
    const reader = new Reader(app, c.req.raw);
    await reader.screen();
    await reader.authorize();
    const items = (await listMembers(app)).filter(holds).map(({ uri }) => uri);
    const document = writeCollection(`${relayUri(app)}/${name}`, items);
    return c.json(document, 200, { "Content-Type": ACTIVITY_JSON });
  };
}

const { path } = RELAY_ACTOR;

export const relayRoutes = createRoutes()
  .get(path, whileOn, async (c, next) => {
    if (preferredForm(c) !== "page") return serve(c.env.app, c.req.raw, path);
    await next();
    c.res.headers.append("Vary", "Accept");
    return c.res;
  })
  .get(
    `${path}/followers`,
    whileOn,
    collection("followers", () => true),
  )
  .get(
    `${path}/following`,
    whileOn,
    collection("following", ({ style }) => style === "litepub"),
  )
  // Nothing that is relayed is kept.
  .get(
    `${path}/outbox`,
    whileOn,
    collection("outbox", () => false),
  );
