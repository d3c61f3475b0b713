import { fetchDocument } from "../activitypub/fetch-document.ts";
import { readActor } from "../activitypub/read/actor.ts";
import { nodesOf } from "../activitypub/read/values.ts";
import { onlyOnce } from "../activitypub/tombstones.ts";
import type { PublicKey, WireActivity, WireActor } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { assignments, columnsAndValues, type Sql, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import type { JsonObject } from "../platform/json.ts";
import { FetchError, unlessHopeless } from "../platform/net/fetch.ts";
import { type Change, EXPENDABLE, type Task } from "../platform/work/change.ts";
import { type Actor, toActor } from "./actor.ts";

const KEYS_FETCHED = 2;

function upsert({ published, updated, suspended, ...wire }: WireActor, handleHost?: string): Sql {
  const now = Date.now();
  const { host } = new URL(wire.uri);
  const columns = { ...wire, suspendedAtHome: suspended, updatedAt: updated, fetchedAt: now };
  const first = { id: newId(), host, handleHost: handleHost ?? host, createdAt: published ?? now };
  // Another domain's word for a handle does not go with the actor to a new name.
  const confirmed = handleHost ?? sql`iif(username = excluded.username, handle_host, host)`;
  return sql`
    INSERT INTO actors ${columnsAndValues({ ...columns, ...first })}
    ON CONFLICT (uri) DO UPDATE SET ${assignments({ ...columns, handleHost: confirmed })} RETURNING *`;
}

/** `handleHost` is given only once WebFinger has confirmed it. */
export async function saveRemoteActor(
  app: App,
  wire: WireActor,
  handleHost?: string,
): Promise<Actor> {
  const [row = {}] = await app.db.write(upsert(wire, handleHost));
  return toActor(row);
}

async function withMaterial(app: App, key: PublicKey): Promise<PublicKey> {
  const document = await unlessHopeless(fetchDocument(app, key.id));
  const node = nodesOf(document?.publicKey).find(({ id }) => id === key.id) ?? document;
  const material = node?.publicKeyPem ?? node?.publicKeyMultibase;
  return typeof material === "string" ? { ...key, material } : key;
}

/** Reads a fetched document as an actor, fetching the keys that it only names. Null if it is none. */
export async function completeActor(app: App, document: JsonObject): Promise<WireActor | null> {
  const actor = readActor(document);
  if (!actor) return null;
  const named = actor.keys.filter(({ material }) => material === "").slice(0, KEYS_FETCHED);
  const keys = actor.keys.map((key) => (named.includes(key) ? withMaterial(app, key) : key));
  return { ...actor, keys: await Promise.all(keys) };
}

/** Stores nothing. Throws a `FetchError`. */
export async function fetchActor(app: App, uri: string): Promise<WireActor> {
  const document = await fetchDocument(app, uri);
  if (document.type === "Tombstone") throw new FetchError("gone", `${uri} has been deleted`);
  const actor = await completeActor(app, document);
  if (!actor) throw new FetchError("unusable", `${uri} is not an actor with an id and an inbox`);
  return actor;
}

export const refreshActor: Task<{ uri: string }> = {
  kind: "refresh-actor",
  ...EXPENDABLE,
  async run(change, { uri }) {
    const actor = await unlessHopeless(fetchActor(change.app, uri));
    if (actor?.uri === uri) change.add(upsert(actor));
  },
};

/** `firstHand`: the actor delivered it, so it is no replay of an old one that brings an old key back. */
export function receiveActorUpdate(
  change: Change,
  actor: Actor,
  activity: WireActivity,
  firstHand: boolean,
): void {
  const document = activity.object?.document;
  const update = document && firstHand ? readActor(document) : null;
  onlyOnce(change, actor.id, activity.uri);
  if (!update || update.uri !== actor.uri) {
    change.enqueue(refreshActor, { uri: actor.uri });
    return;
  }
  const updated = update.updated ?? activity.published;
  if (updated !== null) {
    change.require(
      sql`(SELECT coalesce(updated_at, 0) FROM actors WHERE id = ${actor.id}) <= ${updated}`,
    );
  }
  const keys = update.keys.some(({ material }) => material !== "") ? update.keys : actor.keys;
  change.add(upsert({ ...update, updated, keys }));
}
