import type { SigningKeys } from "../activitypub/keys.ts";
import type { WireActor } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { each, rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import { distinct } from "../platform/lists.ts";
import { isOwnHost } from "../platform/origin.ts";

export interface ReportedCounts {
  followers: number | null;
  following: number | null;
  posts: number | null;
}

/** A row of `actors`: a local account or a remote one. */
export interface Actor extends Omit<WireActor, "published" | "updated"> {
  id: string;
  /** The host of `uri`. Null for a local actor. */
  host: string | null;
  /** The part of its handle after `@name@`. Null for a local actor. */
  handleHost: string | null;
  /** By this server's admin. */
  suspended: boolean;
  suspendedAtHome: boolean;
  domainBlocked: boolean;
  /** Suspended, blocked with its domain or deleted: nothing of it is shown or taken. */
  hidden: boolean;
  dormant: boolean;
  followersCount: number;
  followingCount: number;
  postsCount: number;
  reportedCounts: ReportedCounts | null;
  lastPostAt: number | null;
  createdAt: number;
  updatedAt: number | null;
  fetchedAt: number | null;
  backfilledAt: number | null;
  deletedAt: number | null;
}

export const toActor = rowDecoder<Actor>({
  json: ["fields", "emojis", "keys", "aliases", "reportedCounts"],
  flags: [
    "locked",
    "discoverable",
    "memorial",
    "suspended",
    "suspendedAtHome",
    "domainBlocked",
    "hidden",
    "dormant",
  ],
});

export function isLocal(actor: Pick<Actor, "host">): boolean {
  return actor.host === null;
}

/** `name@host`. */
export function handleOf(app: App, actor: Actor): string {
  return `${actor.username}@${actor.handleHost ?? app.handleHost}`;
}

/** A local actor's path, which also names its keys. */
export function pathOf(actor: Pick<Actor, "username">): string {
  return `/users/${actor.username}`;
}

/** Where to send what many on its server may get. */
export function sharedInboxOf(actor: Actor): string {
  return actor.sharedInbox ?? actor.inbox;
}

/** `rest` follows `WHERE`. */
export async function selectActors(app: App, rest: Sql): Promise<Actor[]> {
  return (await app.db.all(sql`SELECT * FROM actors WHERE ${rest}`)).map(toActor);
}

async function selectActor(app: App, rest: Sql): Promise<Actor | null> {
  return (await selectActors(app, rest))[0] ?? null;
}

export function findActor(app: App, id: string): Promise<Actor | null> {
  return selectActor(app, sql`id = ${id}`);
}

export function findActorByUri(app: App, uri: string): Promise<Actor | null> {
  return selectActor(app, sql`uri = ${uri}`);
}

/** In any letter case. Suspended and deleted accounts are found too. */
export function findLocalActor(app: App, username: string): Promise<Actor | null> {
  return selectActor(app, sql`username = ${username} AND host IS NULL`);
}

/** By the account's name, so that it can share a round trip with `findLocalActor`. */
export function findKeysOf(app: App, username: string): Promise<SigningKeys | null> {
  return app.db.first<SigningKeys>(sql`
    SELECT * FROM signing_keys
    WHERE owner = (SELECT '/users/' || username FROM actors WHERE username = ${username} AND host IS NULL)`);
}

/** Changes whenever a local account's document does, and never goes back. Null if it is not there. */
export function findProfileStamp(app: App, username: string): Promise<string | null> {
  return app.db.value<string>(sql`
    SELECT id || '/' || coalesce(updated_at, 0) AS stamp FROM actors
    WHERE username = ${username} AND host IS NULL AND deleted_at IS NULL`);
}

/** Among those stored. Nothing is fetched. */
export function findActorByHandle(
  app: App,
  username: string,
  host: string | null,
): Promise<Actor | null> {
  if (isOwnHost(app, host)) {
    return findLocalActor(app, username);
  }
  return selectActor(
    app,
    sql`username = ${username} AND ${host} IN (handle_host, host)
      ORDER BY deleted_at IS NULL DESC, fetched_at DESC LIMIT 1`,
  );
}

export async function findActors(app: App, ids: string[]): Promise<Map<string, Actor>> {
  const actors = ids.length === 0 ? [] : await selectActors(app, sql`id IN ${each(distinct(ids))}`);
  return new Map(actors.map((actor) => [actor.id, actor]));
}

export async function findActorsByUri(app: App, uris: string[]): Promise<Actor[]> {
  return uris.length === 0 ? [] : selectActors(app, sql`uri IN ${each(distinct(uris))}`);
}
