import { sendMessage } from "../delivery/send.ts";
import { insist } from "../platform/input.ts";
import { isJsonObject } from "../platform/json.ts";
import { hostnameOf } from "../platform/net/addresses.ts";
import { isBlocked } from "../platform/net/blocked-hosts.ts";
import { isLocalUri } from "../platform/origin.ts";
import type { Change } from "../platform/work/change.ts";
import { refusalOf } from "../validation/findings.ts";
import { type ErrorTree, validate } from "../validation/index.ts";
import { readView, SELF } from "./messages.ts";
import { customPatterns } from "./patterns.ts";
import { checkLengths, record } from "./record.ts";
import { findInboxOwner, nameOf } from "./services.ts";

export const LD_JSON = "application/ld+json";

export interface Sent {
  /** The stored notification's id. */
  id: string;
  pattern: string | null;
  warnings: ErrorTree;
}

/**
 * Records a notification in its thread and delivers it to its `target.inbox`. A repeat gives the
 * same id and sends nothing.
 *
 * @throws {Refusal} `422`, with `details.errors` if it is not valid; `409` if its id is used up.
 */
export async function sendNotification(change: Change, document: unknown): Promise<Sent> {
  const { app } = change;
  const { valid, pattern, errors, warnings } = validate(document, {
    as: "notify",
    patterns: customPatterns(app),
  });
  if (!valid || !isJsonObject(document)) {
    throw refusalOf(422, "The notification is not valid.", errors);
  }
  const view = readView(app, document);
  checkLengths(view, 422);
  const inbox = String(view.target.inbox);
  insist(!isLocalUri(app, inbox), "target.inbox is on this server");
  const [owner, blocked] = await Promise.all([
    // By the inbox, not by `target.id`: a token must go nowhere but where it was registered for.
    findInboxOwner(app, inbox, nameOf(view.target.id)),
    isBlocked(app, inbox),
  ]);
  insist(!blocked, `target.inbox is on ${hostnameOf(inbox)}, which is blocked here`);

  const body = JSON.stringify(document);
  const ends = { origin: nameOf(view.origin.id), target: owner?.name ?? nameOf(view.target.id) };
  const { id, isNew } = await record(change, {
    sender: SELF,
    ...ends,
    view,
    pattern,
    warnings,
    body,
  });
  if (isNew) {
    const headers = {
      "Content-Type": LD_JSON,
      ...(owner?.sendToken && { Authorization: `Bearer ${owner.sendToken}` }),
    };
    const message = { sender: null, activity: view.id, type: String(pattern), body, headers };
    await sendMessage(change, message, { inboxes: [inbox] });
  }
  return { id, pattern, warnings };
}
