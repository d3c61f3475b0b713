import { isJsonObject, type JsonObject } from "../../platform/json.ts";
import { ACTIVITY_STREAMS_CONTEXT } from "../activitystreams/document.ts";
import { stringsOf } from "../checks.ts";
import { refusalOf } from "../findings.ts";
import { runRule } from "../run.ts";
import { type Pattern, toPattern } from "./patterns.ts";
import { NOTIFY_CONTEXT } from "./shapes.ts";
import type {
  Addressed,
  BaseNotification,
  Notification,
  NotificationFields,
  PatternName,
  ReplyArguments,
  ReplyName,
} from "./types.ts";
import { viewOf } from "./view.ts";

/**
 * Makes a notification of a pattern. It fills in `@context`, `id`, `type`, the services' types
 * and whatever else follows from the fields; those that you give are kept.
 *
 * @throws {Refusal} `422`, with `details.errors`, when the result would not be valid.
 */
export function buildNotification<P extends PatternName>(
  pattern: P,
  fields: NotificationFields<P>,
): Notification<P>;
export function buildNotification(
  pattern: Pattern,
  fields: Addressed & { object: JsonObject },
): BaseNotification;
export function buildNotification(pattern: PatternName | Pattern, fields: JsonObject): JsonObject {
  return build(toPattern(pattern), fields);
}

/**
 * Makes the reply to a request, addressed to its `origin`; an `undo-offer` goes where the request
 * went. The request need only be one that an inbox takes. `fields` add to the reply or override it.
 *
 * @throws {Refusal} `422`, as when the request gives no `origin.inbox` and `fields` no `target`.
 */
export function buildReply<P extends ReplyName>(
  request: JsonObject,
  pattern: P,
  ...fields: ReplyArguments<P>
): Notification<P>;
export function buildReply(
  request: JsonObject,
  pattern: Pattern,
  fields?: JsonObject,
): BaseNotification;
export function buildReply(
  request: JsonObject,
  name: ReplyName | Pattern,
  fields: JsonObject = {},
): JsonObject {
  const pattern = toPattern(name);
  const { id, origin, target, object } = viewOf(request, null);
  const [from, to] = pattern.kind === "undo-offer" ? [origin, target] : [target, origin];
  const reply: JsonObject = { origin: given({ ...from }), target: given({ ...to }), inReplyTo: id };
  if (pattern.kind === "unprocessable-notification") reply.object = { id };
  else if (isAnswer(pattern)) reply.object = request;
  // Only what is sure to be valid: the sender's faults must not become ours.
  else reply.context = given({ id: object.id, "ietf:cite-as": object.citeAs });
  return build(pattern, { ...reply, ...given(fields) });
}

function build(pattern: Pattern, fields: JsonObject): JsonObject {
  const types = [...new Set([...pattern.type, ...stringsOf(fields.type)])];
  const contexts = [ACTIVITY_STREAMS_CONTEXT, NOTIFY_CONTEXT, fields["@context"] ?? []].flat();
  const own = { "@context": [...new Set(contexts)], type: types.length === 1 ? types[0] : types };
  const notification: JsonObject = { ...own, id: newId(), ...given(fields), ...own };
  for (const side of ["origin", "target"]) {
    const service = notification[side];
    if (isJsonObject(service)) notification[side] = { type: "Service", ...given(service) };
  }
  if (isJsonObject(fields.object)) fillFromObject(notification, fields.object, pattern);

  const { errors } = runRule(pattern.rule, notification);
  if (errors.reported === 0) return notification;
  throw refusalOf(422, `The ${pattern.name} would not be valid:`, errors.tree);
}

function fillFromObject(notification: JsonObject, object: JsonObject, pattern: Pattern): void {
  if (pattern.kind === "announce-relationship") {
    notification.object = { id: newId(), type: "Relationship", ...given(object) };
    notification.context ??= { id: object["as:object"] };
  } else if (isAnswer(pattern) || pattern.kind === "unprocessable-notification") {
    const { "@context": _, ...embedded } = object;
    notification.object = embedded;
    notification.inReplyTo ??= object.id;
  }
}

function isAnswer({ kind }: Pattern): boolean {
  const answers = ["accept", "reject", "tentatively-accept", "tentatively-reject", "undo-offer"];
  return kind !== null && answers.includes(kind);
}

function given(fields: JsonObject): JsonObject {
  const entries = Object.entries(fields);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== null));
}

function newId(): string {
  return `urn:uuid:${crypto.randomUUID()}`;
}
