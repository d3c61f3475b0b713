// The one shape that feature code sees, whichever way a document was spelled on the wire.
// Times are milliseconds since the epoch, HTML is already sanitised, and every URL is http(s).

import type { JsonObject } from "../platform/json.ts";

/** The public collection. Readers turn `Public` and `as:Public` into this. */
export const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";

export const ACTOR_TYPES = ["Person", "Service", "Application", "Organization", "Group"] as const;
export type ActorType = (typeof ACTOR_TYPES)[number];

export const POST_TYPES = [
  "Note",
  "Article",
  "Page",
  "Question",
  "Event",
  "Place",
  "Video",
  "Audio",
  "Image",
] as const;
export type PostType = (typeof POST_TYPES)[number];

export interface Emoji {
  /** Without the colons. */
  shortcode: string;
  url: string;
}

export interface ProfileField {
  name: string;
  /** HTML. */
  value: string;
}

export interface Attachment {
  type: "image" | "video" | "audio" | "unknown";
  url: string;
  mediaType: string | null;
  previewUrl: string | null;
  description: string | null;
  width: number | null;
  height: number | null;
  blurhash: string | null;
  focus: [x: number, y: number] | null;
}

export interface Poll {
  options: { title: string; votes: number }[];
  multiple: boolean;
  voters: number | null;
  /** The earlier of `endTime` and `closed`. */
  endsAt: number | null;
  /** Set on a local poll whose author hides each option's count until the end. */
  hideTotals?: boolean;
}

export interface PublicKey {
  id: string;
  /** A PEM block (SPKI or PKCS#1) or, for a Multikey, its multibase text. */
  material: string;
}

export interface WireActor {
  uri: string;
  type: ActorType;
  /** `preferredUsername`, or the best stand-in that the document offers. */
  username: string;
  /** Plain text. */
  name: string;
  summary: string;
  url: string | null;
  inbox: string;
  sharedInbox: string | null;
  outbox: string | null;
  followers: string | null;
  following: string | null;
  featured: string | null;
  avatar: string | null;
  header: string | null;
  fields: ProfileField[];
  emojis: Emoji[];
  /** From `publicKey` and `assertionMethod`. A key that is only named has `material: ""`. */
  keys: PublicKey[];
  locked: boolean;
  discoverable: boolean;
  suspended: boolean;
  memorial: boolean;
  aliases: string[];
  movedTo: string | null;
  published: number | null;
  updated: number | null;
}

export interface Addressing {
  /** Includes `bto`. */
  to: string[];
  /** Includes `bcc`. */
  cc: string[];
  audience: string[];
  /** Those of `to` and `cc` that only `bto` or `bcc` names. Absent without these two. */
  blind?: string[] | undefined;
}

export interface WirePost extends Addressing {
  uri: string;
  type: PostType;
  /** The author: of several, the first that is not a group or channel. */
  author: string;
  /** Everyone named in `attributedTo`. */
  attributedTo: string[];
  /** The page for people. */
  url: string | null;
  /** Plain text. For a vote, the chosen option. */
  title: string | null;
  content: string;
  /** Plain text. Empty where `summary` is an article's abstract and no warning. */
  contentWarning: string;
  sensitive: boolean;
  language: string | null;
  /** What a link post (Lemmy's Page, for one) points at. */
  link: string | null;
  inReplyTo: string | null;
  /** The mentioned actors' ids. */
  mentions: string[];
  /** Without the `#`. */
  hashtags: string[];
  emojis: Emoji[];
  attachments: Attachment[];
  poll: Poll | null;
  event: { startsAt: number | null; endsAt: number | null; place: string | null } | null;
  published: number | null;
  updated: number | null;
}

/** An id, with the document if one was embedded. Nothing vouches for that document yet. */
export interface Reference {
  uri: string | null;
  /** The embedded document's type, without any `as:` prefix. */
  type: string | null;
  document: JsonObject | null;
}

export interface WireActivity extends Addressing {
  /** Null for a transient activity. */
  uri: string | null;
  type: string;
  actor: string;
  /** The one of `objects` that is being handled: as it is read, the first. */
  object: Reference | null;
  objects: Reference[];
  target: string | null;
  /** Plain text: a reaction's emoji, or a report's comment. */
  content: string | null;
  emojis: Emoji[];
  published: number | null;
  /** As received. */
  document: JsonObject;
}

export interface WireCollection {
  total: number | null;
  items: Reference[];
  first: Reference | null;
  next: string | null;
}

/** In Mastodon's words, from the widest to the narrowest. `private` is followers-only. */
export const VISIBILITIES = ["public", "unlisted", "private", "direct"] as const;
export type Visibility = (typeof VISIBILITIES)[number];
