import type { Visibility } from "../activitypub/types.ts";
import type { ReceivedNotification } from "../validation/index.ts";

export type { Visibility };

/** An account on this server or another. In a template, it becomes a mention. */
export interface Account {
  /** Its ActivityPub id, which never changes. */
  uri: string;
  /** `@name@host`. */
  handle: string;
  /** Its display name, or else its username. */
  name: string;
  /** Its profile page. */
  url: string;
  /** It says that it is automated. */
  isBot: boolean;
}

export interface Post {
  /** Its ActivityPub id, which never changes. */
  uri: string;
  /** Its page. */
  url: string;
  author: Account;
  /** Without markup. */
  text: string;
  /** Sanitised. */
  html: string;
  title: string | null;
  contentWarning: string | null;
  language: string | null;
  visibility: Visibility;
  /** The `uri` of the post that it answers. */
  inReplyTo: string | null;
  /** Without the `#`. */
  hashtags: string[];
  media: { url: string; description: string | null }[];
  poll: { options: { title: string; votes: number }[]; endsAt: string | null } | null;
  /** In ISO 8601, as is a poll's `endsAt`. */
  publishedAt: string;
}

/** A string or a number stays text, a `URL` becomes a link and an account a mention. */
export type TextValue = string | number | URL | Account | Text | readonly TextValue[];

/** What `text` and `markdown` give: the author's own words, kept apart from the values in them. */
export interface Text {
  readonly format: "plain" | "markdown";
  readonly strings: readonly string[];
  readonly values: readonly TextValue[];
}

export interface Attachment {
  /** An image, a video or a sound: its bytes, or where to fetch it. */
  file: Uint8Array | ArrayBuffer | Blob | URL;
  /** For those who cannot see or hear it. */
  description?: string;
}

export interface PostOptions {
  /** By default the account's own default or, for a reply, that of the post it answers. */
  visibility?: Visibility;
  /** Makes it an article. */
  title?: string;
  contentWarning?: string;
  /** Hides the media until the reader asks. */
  sensitive?: boolean;
  language?: string;
  media?: Attachment[];
  poll?: {
    options: string[];
    multiple?: boolean;
    /** Such as `"30m"`, `"12h"` or `"7d"`. By default `"1d"`. */
    duration?: string;
  };
}

export interface ListOptions<Item> {
  /** At most 200. By default 40. */
  limit?: number;
  /** The last item of the page before. */
  after?: Item;
}

/** JSON values by key. What a hook sets is saved when it returns, and forgotten if it throws. */
export interface State {
  get<Value = unknown>(key: string): Promise<Value | undefined>;
  set(key: string, value: unknown): Promise<void>;
  delete(key: string): Promise<void>;
}

/**
 * The account that a hook runs for. A call takes effect at once, and only once: when the hook is
 * tried again, the same call gives its earlier result. A plain string is only ever text.
 */
export interface Bot {
  readonly username: string;
  readonly account: Account;
  readonly state: State;
  publish(content: Text | string, options?: PostOptions): Promise<Post>;
  /** Mentions the author of `post`, and is never more public than `post`. */
  reply(post: Post, content: Text | string, options?: PostOptions): Promise<Post>;
  /** Replaces the text of one of its own posts, and keeps the rest. */
  edit(post: Post, content: Text | string): Promise<Post>;
  delete(post: Post): Promise<void>;
  like(post: Post): Promise<void>;
  /** Throws unless `post` is public or unlisted. */
  boost(post: Post): Promise<void>;
  /** Takes an account, a handle or a URL. */
  follow(account: Account | string): Promise<void>;
  unfollow(account: Account | string): Promise<void>;
  /** Newest first. */
  followers(options?: ListOptions<Account>): Promise<Account[]>;
  /** Its own, newest first, without boosts. */
  posts(options?: ListOptions<Post>): Promise<Post[]>;
}

/** For the hooks that belong to no account. As with a `Bot`, a call takes effect only once. */
export interface Server {
  /** Such as `https://example.org`. */
  readonly origin: string;
  readonly state: State;
  /** One of this server's accounts, to act as. */
  bot(username: string): Promise<Bot>;
  /** Sends a COAR Notify notification to its `target.inbox`. Throws unless it is valid. */
  notify(notification: object): Promise<void>;
}

/** A COAR Notify notification from a registered service. */
export interface Notification extends ReceivedNotification {
  /** The name of its pattern, which may be one of your own. */
  pattern: string | null;
}
