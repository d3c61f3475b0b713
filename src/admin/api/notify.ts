import * as z from "zod/mini";
import { findNotification, isFromService, type Message, SELF } from "../../notify/messages.ts";
import { sendNotification } from "../../notify/send.ts";
import {
  listServices,
  registerService,
  removeService,
  type Service,
} from "../../notify/services.ts";
import { REQUEST_STATES } from "../../notify/states.ts";
import { listThreads, readThread } from "../../notify/threads.ts";
import { found } from "../../platform/errors.ts";
import { createRoutes, readJson } from "../../platform/http.ts";
import { timeOfId } from "../../platform/ids.ts";
import { parseInput } from "../../platform/input.ts";
import { isoTime } from "../../platform/time.ts";
import { perform } from "../../platform/work/change.ts";
import { listing } from "./listing.ts";

const text = z.string().check(z.trim());
const SERVICE = z.object({
  id: text,
  inbox: text,
  ip_ranges: z.nullish(z.array(text)),
  announce_as: z.nullish(text),
  send_token: z.nullish(text),
});
const FILTER = z.object({ state: z.optional(z.enum(REQUEST_STATES)) });

function renderService(service: Service): object {
  return {
    key: service.key,
    id: service.uri,
    inbox: service.inbox,
    ip_ranges: service.ipRanges,
    announce_as: service.announceAs,
    has_send_token: service.hasSendToken,
  };
}

function renderMessage(message: Message): object {
  const { id, uri, pattern, origin, target, subject, state } = message;
  return {
    id,
    notification: uri,
    direction: message.sender === SELF ? "sent" : "received",
    registered: isFromService(message),
    pattern,
    origin,
    target,
    subject,
    thread: message.threadId,
    state,
    created_at: isoTime(timeOfId(id)),
  };
}

export const notifyRoutes = createRoutes()
  .get("/notify/services", (c) =>
    listing(
      c,
      (page) => listServices(c.env.app, page),
      renderService,
      ({ key }) => key,
    ),
  )
  .post("/notify/services", async (c) => {
    const given = parseInput(SERVICE, await readJson(c.req.raw));
    const { service, token } = await registerService(c.env.app, {
      uri: given.id,
      inbox: given.inbox,
      ipRanges: given.ip_ranges ?? undefined,
      announceAs: given.announce_as || undefined,
      sendToken: given.send_token || undefined,
    });
    return c.json({ ...renderService(service), token }, 201);
  })
  .delete("/notify/services/:key", async (c) => {
    await removeService(c.env.app, c.req.param("key"));
    return c.json({});
  })

  .post("/notify/outbox", async (c) => {
    const document = await readJson(c.req.raw);
    return c.json(await perform(c.env.app, (change) => sendNotification(change, document)), 202);
  })

  .get("/notify/threads", (c) => {
    const { state } = parseInput(FILTER, c.req.query());
    return listing(
      c,
      (page) => listThreads(c.env.app, page, state),
      renderMessage,
      ({ id }) => id,
    );
  })
  .get("/notify/threads/:id", async (c) => {
    const thread = await readThread(c.env.app, c.req.param("id"));
    const first = found(thread[0], "Thread");
    return c.json({ ...renderMessage(first), notifications: thread.map(renderMessage) });
  })
  .get("/notify/notifications/:id", async (c) => {
    const stored = found(await findNotification(c.env.app, c.req.param("id")), "Notification");
    const { document, warnings } = stored;
    return c.json({ ...renderMessage(stored), warnings, document });
  });
