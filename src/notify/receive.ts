import type { App } from "../platform/app.ts";
import { decodeText } from "../platform/decode.ts";
import { Refusal } from "../platform/errors.ts";
import { parseJson } from "../platform/json.ts";
import { hostnameOf } from "../platform/net/addresses.ts";
import { isBlocked } from "../platform/net/blocked-hosts.ts";
import { rateLimit } from "../platform/rate-limit.ts";
import { perform } from "../platform/work/change.ts";
import { refusalOf } from "../validation/findings.ts";
import { type ErrorTree, inboxVerdict } from "../validation/index.ts";
import { notificationReceived } from "./events.ts";
import { STRANGER } from "./messages.ts";
import { customPatterns } from "./patterns.ts";
import { checkLengths, record } from "./record.ts";
import { findServiceByToken, findServicesAt, nameOf, type Service } from "./services.ts";

const openPosts = rateLimit(300, "notifications from one address");

/** Who is posting, as far as can be told without reading the body. */
export interface Caller {
  address: string;
  /** The services that it may speak for. */
  services: Service[];
  hasToken: boolean;
}

export interface Receipt {
  id: string;
  pattern: string | null;
  registered: boolean;
  warnings: ErrorTree;
}

/** Refuses with `401` a stranger whom this inbox does not take, and with `429` one who floods it. */
export async function admitCaller(
  app: App,
  token: string | null,
  address: string,
): Promise<Caller> {
  const [holder, neighbours] = await Promise.all([
    findServiceByToken(app, token),
    findServicesAt(app, address),
  ]);
  const services = holder ? [holder] : neighbours;
  if (services.length === 0) {
    if (app.config.notify !== "open") {
      throw new Refusal(
        401,
        "This inbox takes notifications only from registered services: send your service's " +
          "bearer token, or call from one of its addresses",
        { headers: { "WWW-Authenticate": "Bearer" } },
      );
    }
    openPosts.spend(app, address);
  }
  return { address, services, hasToken: holder !== null };
}

function serviceBehind(app: App, caller: Caller, origin: string): Service | null {
  const service = caller.services.find(({ name }) => name === origin) ?? null;
  if (service || caller.services.length === 0) return service;
  if (caller.hasToken || app.config.notify !== "open") {
    const allowed = caller.services.map(({ uri }) => uri).join(" or ");
    throw new Refusal(403, `origin.id must be your own service, ${allowed}`);
  }
  // A stranger who shares an address with a service.
  openPosts.spend(app, caller.address);
  return null;
}

/** A body that is not JSON is refused in the same form as one that is no notification. */
function parse(bytes: Uint8Array): { body: string; document: unknown } {
  try {
    // A mark that was added twice is still there once.
    const body = decodeText(bytes).replace(/^\uFEFF+/, "");
    return { body, document: parseJson(body) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const errors: ErrorTree = { $: { errors: [error.message], nested: {} } };
    throw new Refusal(error.status, error.message, { details: { ...error.details, errors } });
  }
}

/** Stores a notification, with all that follows from it. A repeat gives the same id and does nothing. */
export async function receiveNotification(
  app: App,
  caller: Caller,
  bytes: Uint8Array,
): Promise<Receipt> {
  const { body, document } = parse(bytes);
  const verdict = inboxVerdict(document, {
    patterns: customPatterns(app),
    strict: app.config.notifyStrict,
  });
  if (!verdict.taken) throw refusalOf(400, "The notification is refused.", verdict.errors);
  const { notification: view, pattern, warnings } = verdict;
  checkLengths(view, 400);
  const [origin, target] = [nameOf(view.origin.id), nameOf(view.target.id)];
  const service = serviceBehind(app, caller, origin);
  if (await isBlocked(app, origin)) throw new Refusal(403, `${hostnameOf(origin)} is blocked here`);

  const registered = service !== null;
  const message = {
    sender: service?.name ?? STRANGER,
    origin,
    target,
    view,
    pattern,
    warnings,
    body,
  };
  return perform(app, async (change) => {
    const { id, isNew } = await record(change, message);
    if (isNew) await change.emit(notificationReceived, { id, registered, service, pattern, view });
    return { id, pattern, registered, warnings };
  });
}
