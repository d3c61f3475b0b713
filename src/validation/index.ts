/**
 * `fedge/validation`: checks Activity Streams 2.0 documents and COAR Notify notifications.
 * It needs no Worker bindings, and runs in Node too. The manual is docs/validation.md.
 */

export { Refusal } from "../platform/errors.ts";
export { parseJson } from "../platform/json.ts";
export { linkOrObject, onlyLinks, onlyTypes } from "./activitystreams/references.ts";
export { type Resolver, resolve } from "./activitystreams/resolve.ts";
export type * from "./activitystreams/types.ts";
export { defineType, type TypeDefinition } from "./activitystreams/vocabulary.ts";
export {
  allOf,
  atLeastOneOf,
  type Check,
  contains,
  type Field,
  object,
  oneOf,
  oneOrMany,
  type Rule,
  recommended,
  required,
  should,
} from "./checks.ts";
export { type ErrorNode, type ErrorTree, type Finding, flatten, summarize } from "./findings.ts";
export { buildNotification, buildReply } from "./notify/build.ts";
export { type InboxVerdict, inboxVerdict } from "./notify/inbox.ts";
export { definePattern, type Pattern } from "./notify/patterns.ts";
export type {
  BaseNotification,
  Notification,
  NotificationFields,
  PatternName,
  ReplyName,
} from "./notify/types.ts";
export type { ReceivedNotification, ReceivedResource } from "./notify/view.ts";
export type { Spot } from "./spot.ts";
export {
  isNotification,
  type Report,
  type Standard,
  standardOf,
  type ValidateOptions,
  validate,
} from "./validate.ts";
export { absoluteUri, dateTime, httpUrl, mediaType, positiveInteger, text } from "./values.ts";
