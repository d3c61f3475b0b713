import type { OneOrMany } from "../activitystreams/types.ts";

export interface NotifyObject {
  id: string;
  [property: string]: unknown;
}

export interface NotifyService extends NotifyObject {
  type: OneOrMany<string>;
  inbox?: string | null;
}

export interface NotifyActor extends NotifyObject {
  type: OneOrMany<string>;
  name?: string | null;
}

export interface NotifyItem extends NotifyObject {
  type: OneOrMany<string>;
  mediaType: string;
}

export interface ContextPage extends NotifyObject {
  type?: OneOrMany<string> | null;
  "ietf:item"?: NotifyItem | null;
}

export interface OfferedPage extends NotifyObject {
  type: OneOrMany<string>;
  "ietf:item": NotifyItem;
}

export interface NotifyResult extends NotifyObject {
  type: OneOrMany<string>;
}

export type Triple = Record<"as:subject" | "as:relationship" | "as:object", string>;

/** The patterns whose `object` is the whole activity that they answer or withdraw. */
export type AnswerName =
  "accept" | "reject" | "tentatively-accept" | "tentatively-reject" | "undo-offer";
export type RequestName = "request-review" | "request-endorsement";
export type ResultName = "announce-review" | "announce-endorsement" | "announce-service-result";

interface Particulars
  extends Record<AnswerName, { inReplyTo: string }>,
    Record<RequestName, { object: OfferedPage }>,
    Record<ResultName, { object: NotifyResult; context: ContextPage }> {
  "unprocessable-notification": { inReplyTo: string; summary: string };
  "announce-relationship": { object: NotifyResult & Triple; context: ContextPage };
}

export type PatternName = keyof Particulars;

/** What a valid notification of any pattern holds. */
export interface BaseNotification extends NotifyObject {
  "@context": unknown[];
  type: OneOrMany<string>;
  origin: NotifyService;
  target: NotifyService & { inbox: string };
  object: NotifyObject;
  actor?: NotifyActor | null;
  context?: NotifyObject | null;
  inReplyTo?: string | null;
  summary?: string | null;
}

/** A valid notification of the named pattern. */
export type Notification<P extends PatternName = PatternName> = BaseNotification & Particulars[P];

/** What the sender of any notification may choose. Unknown properties are passed on. */
export interface CommonFields {
  id?: string;
  origin?: NotifyObject & { inbox?: string };
  target?: NotifyObject & { inbox: string };
  actor?: NotifyActor;
  context?: NotifyObject;
  inReplyTo?: string;
  summary?: string;
  [property: string]: unknown;
}

export type Addressed = CommonFields & Required<Pick<CommonFields, "origin" | "target">>;

interface Inputs
  extends Record<AnswerName, { object: NotifyObject }>,
    Pick<Particulars, RequestName | ResultName> {
  "unprocessable-notification": { object: NotifyObject; summary: string };
  "announce-relationship": { object: Triple & Partial<NotifyResult> };
}

/** What `buildNotification` cannot fill in for the named pattern. */
export type NotificationFields<P extends PatternName> = Addressed & Inputs[P];

interface ReplyInputs
  extends Record<AnswerName, [fields?: CommonFields]>,
    Record<ResultName, [fields: CommonFields & { object: NotifyResult }]> {
  "unprocessable-notification": [fields: CommonFields & { summary: string }];
}

export type ReplyName = keyof ReplyInputs;
export type ReplyArguments<P extends ReplyName> = ReplyInputs[P];
