// The COAR Notify inbox, over Linked Data Notifications.

import type { Context } from "hono";
import { limitOf, nextUrl } from "../admin/api/listing.ts";
import { isAdminToken } from "../admin/token.ts";
import {
  findNotification,
  INBOX_PATH,
  listReceived,
  locationOf,
  SELF,
  type StoredNotification,
} from "../notify/messages.ts";
import { admitCaller, receiveNotification } from "../notify/receive.ts";
import { LD_JSON } from "../notify/send.ts";
import { findServiceByToken, type Service } from "../notify/services.ts";
import { found, Refusal } from "../platform/errors.ts";
import { bearerToken, clientAddress, createRoutes, type DoorEnv } from "../platform/http.ts";
import { idBound } from "../platform/ids.ts";
import { JSON_LIMIT, readBody } from "../platform/net/body.ts";

const LDP = "http://www.w3.org/ns/ldp";
/** Kotahi and the Open Preprint Systems plugin send `application/json`. */
const TAKEN_TYPES = [LD_JSON, "application/json", "application/activity+json"];

function checkContentType(c: Context<DoorEnv>): void {
  const type = c.req.header("Content-Type")?.split(";")[0]?.trim().toLowerCase() ?? "";
  if (TAKEN_TYPES.includes(type)) return;
  throw new Refusal(415, `The Content-Type must be one of ${TAKEN_TYPES.join(", ")}`);
}

/** The service that is reading, or null for the admin. */
async function readerOf(c: Context<DoorEnv>): Promise<Service | null> {
  const token = bearerToken(c.req.raw);
  if (isAdminToken(c.env.app, token)) return null;
  const service = await findServiceByToken(c.env.app, token);
  if (service) return service;
  throw new Refusal(401, "Reading needs a service's bearer token, or the admin's", {
    headers: { "WWW-Authenticate": "Bearer" },
  });
}

/** Another's notification is not found, just as one that never was. */
async function readable(c: Context<DoorEnv>, id: string): Promise<StoredNotification> {
  const reader = await readerOf(c);
  const stored = await findNotification(c.env.app, id);
  const mayRead = reader ? stored?.sender === reader.name : stored?.sender !== SELF;
  return found(mayRead ? stored : null, "Notification");
}

export const notifyRoutes = createRoutes()
  .get("/", async (c, next) => {
    await next();
    const { config, origin } = c.env.app;
    if (config.notify === "off") return;
    c.header("Link", `<${origin}${INBOX_PATH}>; rel="${LDP}#inbox"`, { append: true });
  })

  .use(`${INBOX_PATH}/*`, async (c, next) => {
    if (c.env.app.config.notify === "off") {
      throw new Refusal(404, "This server has no COAR Notify inbox, because NOTIFY is off");
    }
    await next();
    c.header("Cache-Control", "no-store");
    c.header("X-Content-Type-Options", "nosniff");
  })
  .all(INBOX_PATH, async (c, next) => {
    await next();
    c.header("Accept-Post", TAKEN_TYPES.join(", "));
    c.header("Link", `<${c.env.app.origin}/validate>; rel="${LDP}#constrainedBy"`, {
      append: true,
    });
  })
  .options(INBOX_PATH, (c) => c.body(null, 204, { Allow: "GET, HEAD, OPTIONS, POST" }))

  .post(INBOX_PATH, async (c) => {
    const { app } = c.env;
    const caller = await admitCaller(app, bearerToken(c.req.raw), clientAddress(c.req.raw));
    checkContentType(c);
    const body = await readBody(c.req.raw, JSON_LIMIT);
    const { id, ...receipt } = await receiveNotification(app, caller, body);
    const location = locationOf(app, id);
    return c.json({ location, ...receipt }, 201, { Location: location });
  })

  .get(INBOX_PATH, async (c) => {
    const { app } = c.env;
    const limit = limitOf(c);
    const page = { limit: limit + 1, maxId: idBound(c.req.query("cursor")) };
    const messages = await listReceived(app, await readerOf(c), page);
    const last = messages.length > limit ? messages[limit - 1] : undefined;
    const next = last && nextUrl(c, last.id);
    if (next) c.header("Link", `<${next}>; rel="next"`);
    const contains = messages.slice(0, limit).map(({ id }) => locationOf(app, id));
    const listing = { "@context": LDP, "@id": app.origin + INBOX_PATH, contains, next };
    return c.json(listing, 200, { "Content-Type": LD_JSON });
  })

  .get(`${INBOX_PATH}/:id`, async (c) => {
    const { id, body } = await readable(c, c.req.param("id"));
    const status = `<${locationOf(c.env.app, id)}/status>; rel="describedby"`;
    return c.body(body, 200, { "Content-Type": LD_JSON, Link: status });
  })
  .get(`${INBOX_PATH}/:id/status`, async (c) => {
    const { uri, pattern, state, warnings } = await readable(c, c.req.param("id"));
    return c.json({ notification: uri, pattern, state, warnings });
  });
