import type { PostType, Visibility, WirePost } from "../activitypub/types.ts";
import type { PostAttachment } from "../media/media.ts";
import type { App } from "../platform/app.ts";
import { each, rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import type { TextFormat } from "../text/render.ts";

/** What an edit can change. */
export interface PostContent
  extends Pick<
    WirePost,
    | "title"
    | "content"
    | "contentWarning"
    | "sensitive"
    | "language"
    | "link"
    | "mentions"
    | "hashtags"
    | "emojis"
    | "poll"
    | "event"
  > {
  attachments: PostAttachment[];
  /** What a local author typed. Null when it was read as `LISTED`. */
  source: { text: string; format: TextFormat } | null;
  /** Further members of a local post's document, which go out as they are. */
  extra: JsonObject | null;
}

/** A row of `posts`: a post, or a boost of one. */
export interface Post extends PostContent {
  id: string;
  uri: string;
  authorId: string;
  local: boolean;
  type: PostType | "Announce";
  visibility: Visibility;
  boostOfId: string | null;
  /** The parent's URI. The parent need not be stored. */
  inReplyTo: string | null;
  /** The group that it was posted in. */
  groupUri: string | null;
  url: string | null;
  /** The actors addressed one by one, mentioned or not. They may see it whatever its visibility. */
  recipients: string[];
  /** As `recipients`, but never shown. */
  blindRecipients: string[];
  /** The id of the Create that delivered a remote post. */
  createUri: string | null;
  application: { name: string; website: string | null } | null;
  repliesCount: number;
  boostsCount: number;
  likesCount: number;
  createdAt: number;
  editedAt: number | null;
  cachedAt: number | null;
}

export const NO_CONTENT: PostContent = {
  title: null,
  content: "",
  contentWarning: "",
  sensitive: false,
  language: null,
  link: null,
  mentions: [],
  hashtags: [],
  emojis: [],
  attachments: [],
  poll: null,
  event: null,
  source: null,
  extra: null,
};

/** Only the members of `PostContent`, with those that `from` lacks left empty. */
export function contentOf(from: Partial<PostContent>): PostContent {
  const entries = Object.entries(NO_CONTENT).map(([key, empty]) => [
    key,
    Reflect.get(from, key) ?? empty,
  ]);
  return Object.fromEntries(entries) as PostContent;
}

export function newPost(
  fields: Pick<Post, "id" | "uri" | "authorId" | "local" | "type" | "visibility"> & Partial<Post>,
): Post {
  return {
    ...NO_CONTENT,
    boostOfId: null,
    inReplyTo: null,
    groupUri: null,
    url: null,
    recipients: [],
    blindRecipients: [],
    createUri: null,
    application: null,
    repliesCount: 0,
    boostsCount: 0,
    likesCount: 0,
    createdAt: Date.now(),
    editedAt: null,
    cachedAt: fields.local ? null : Date.now(),
    ...fields,
  };
}

export const toPost = rowDecoder<Post>({
  json: [
    "recipients",
    "blindRecipients",
    "mentions",
    "hashtags",
    "emojis",
    "attachments",
    "poll",
    "event",
    "application",
    "source",
    "extra",
  ],
  flags: ["local", "sensitive"],
});

/** The columns of `p` for a list. Only an edit needs `source`, which doubles a long post's size. */
export const LISTED = sql`p.id, p.uri, p.author_id, p.local, p.type, p.visibility, p.boost_of_id,
  p.in_reply_to, p.group_uri, p.url, p.recipients, p.blind_recipients, p.mentions, p.title,
  p.content_warning, p.sensitive, p.language, p.link, p.hashtags, p.emojis, p.attachments, p.poll,
  p.event, p.application, p.replies_count, p.boosts_count, p.likes_count, p.created_at, p.edited_at,
  p.cached_at, p.create_uri, p.content, p.extra, NULL AS source`;

/** `rest` follows `WHERE`, and calls the post `p`. It is up to the caller to apply `visibleTo`. */
export async function selectPosts(app: App, rest: Sql, columns = sql`p.*`): Promise<Post[]> {
  return (await app.db.all(sql`SELECT ${columns} FROM posts p WHERE ${rest}`)).map(toPost);
}

export async function selectPost(app: App, rest: Sql): Promise<Post | null> {
  return (await selectPosts(app, rest))[0] ?? null;
}

export function findPost(app: App, id: string): Promise<Post | null> {
  return selectPost(app, sql`p.id = ${id}`);
}

export async function findPostByUri(app: App, uri: string | null): Promise<Post | null> {
  return uri === null ? null : selectPost(app, sql`p.uri = ${uri}`);
}

export async function findPosts(app: App, ids: string[]): Promise<Post[]> {
  return ids.length === 0 ? [] : selectPosts(app, sql`p.id IN ${each(ids)}`);
}

export function postExists(id: string): Sql {
  return sql`EXISTS (SELECT 1 FROM posts WHERE id = ${id})`;
}

/** Selects the ids of the accounts here that have boosted `post`, however many others have. */
export function localBoostersOf({ id }: Post): Sql {
  return sql`SELECT author_id FROM posts INDEXED BY posts_local_boosts WHERE boost_of_id = ${id} AND local`;
}
