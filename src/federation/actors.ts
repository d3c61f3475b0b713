import type { FederationBuilder } from "@fedify/fedify";
import { type Actor as FedifyActor, Image, Link, Person, Tombstone } from "@fedify/vocab";
import { type Actor, findKeysOf, findLocalActor } from "../accounts/actor.ts";
import { writeActor, writeSystemActor } from "../accounts/document.ts";
import { keysOf } from "../activitypub/keys.ts";
import { INSTANCE_ACTOR, RELAY_ACTOR, SYSTEM_ACTORS } from "../activitypub/system-actors.ts";
import { verbatim } from "../activitypub/verbatim.ts";
import { withContext } from "../activitypub/write.ts";
import { type App, perInvocation } from "../platform/app.ts";
import type { JsonObject } from "../platform/json.ts";
import { isoTime } from "../platform/time.ts";
import type { Reader } from "./access.ts";

const lookups = perInvocation(() => new Map<string, Promise<Actor | null>>());

/** Fedify asks for the same account from several callbacks of one request. */
export function accountNamed(app: App, username: string): Promise<Actor | null> {
  const key = username.toLowerCase();
  const account = lookups(app).get(key) ?? findLocalActor(app, username);
  lookups(app).set(key, account);
  return account;
}

export function goneDocument(id: string, formerType: string, deletedAt: number): Tombstone {
  const document = withContext({ id, type: "Tombstone", formerType, deleted: isoTime(deletedAt) });
  return verbatim(new Tombstone({ id: new URL(id) }), document);
}

/** The shell holds what Fedify builds WebFinger from, and what it checks against its routes. */
function toFedify(document: JsonObject, avatar: string | null): FedifyActor {
  const url = (member: string): URL | null => URL.parse(String(document[member]));
  const shell = new Person({
    id: url("id"),
    preferredUsername: String(document.preferredUsername),
    url: new Link({ href: url("url"), mediaType: "text/html" }),
    icon: avatar === null ? null : new Image({ url: new URL(avatar) }),
    outbox: url("outbox"),
    followers: url("followers"),
    following: url("following"),
    featured: url("featured"),
  });
  return verbatim(shell, document);
}

async function dispatchActor(
  app: App,
  identifier: string,
): Promise<FedifyActor | Tombstone | null> {
  const system = SYSTEM_ACTORS.find(({ username }) => username === identifier);
  if (system === RELAY_ACTOR && app.config.relay === "off") return null;
  if (system) return toFedify(writeSystemActor(app, system, await keysOf(app, system.path)), null);
  const [account, keys] = await Promise.all([
    accountNamed(app, identifier),
    findKeysOf(app, identifier),
  ]);
  if (!account || !keys) return null;
  if (account.deletedAt !== null) return goneDocument(account.uri, account.type, account.deletedAt);
  return toFedify(writeActor(app, account, keys), account.suspended ? null : account.avatar);
}

/** An actor's document holds its keys, so it is served unsigned even under `AUTHORIZED_FETCH`. */
export function addActors(builder: FederationBuilder<Reader>): void {
  builder
    .setActorDispatcher("/users/{identifier}", ({ data }, identifier) =>
      dispatchActor(data.app, identifier),
    )
    .mapActorAlias(INSTANCE_ACTOR.path, INSTANCE_ACTOR.username)
    .mapActorAlias(RELAY_ACTOR.path, RELAY_ACTOR.username)
    .mapHandle(
      async ({ data }, username) =>
        (await accountNamed(data.app, username))?.username ?? username.toLowerCase(),
    )
    .mapAlias(({ data }, resource) => {
      const username = /^\/(?:@|groups\/)([^/]+)$/.exec(resource.pathname)?.[1];
      return username && resource.origin === data.app.origin ? { username } : null;
    });

  builder.setWebFingerLinksDispatcher(({ data }) => [
    {
      rel: "http://ostatus.org/schema/1.0/subscribe",
      template: `${data.app.origin}/interact?uri={uri}`,
    },
  ]);
}
