// Finds the actors and posts that a client names by their ids, fetching them if need be.

import { type Actor, findActorByUri, findActorsByUri } from "../accounts/actor.ts";
import { resolveActor } from "../accounts/resolve.ts";
import { isAddressed, recipientsOf, visibilityOf } from "../activitypub/addressing.ts";
import { addressingOf, termsOf } from "../activitypub/read/values.ts";
import { type Addressing, PUBLIC, type Visibility } from "../activitypub/types.ts";
import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import type { JsonObject } from "../platform/json.ts";
import { distinct } from "../platform/lists.ts";
import { FetchError, unlessHopeless } from "../platform/net/fetch.ts";
import { isLocalUri } from "../platform/origin.ts";
import type { Post } from "../posts/post.ts";
import { resolveAddress } from "../search/resolve.ts";

const RECIPIENT_LIMIT = 100;
/** Each costs fetches and queries, of the invocation's 50 of either. */
const DISCOVERY_LIMIT = 10;

/** Null if `uri` is no actor. Refuses if that cannot be told just now. */
async function discover(app: App, uri: string): Promise<Actor | null> {
  if (isLocalUri(app, uri)) return null;
  return unlessHopeless(resolveActor(app, uri)).catch((error: unknown) => {
    if (!(error instanceof FetchError)) throw error;
    throw new Refusal(
      422,
      `Nothing was sent, because ${uri} could not be fetched: ${error.message}`,
    );
  });
}

export async function namedActor(app: App, uri: string): Promise<Actor> {
  const actor = (await findActorByUri(app, uri)) ?? (await discover(app, uri));
  insist(actor, `No account was found at ${uri}`);
  return actor;
}

/** A post that the account may see. */
export async function namedPost(app: App, account: Actor, uri: string): Promise<Post> {
  const { post } = await resolveAddress(app, account, uri, true);
  insist(post?.boostOfId === null, `No post was found at ${uri}`);
  return post;
}

/** By id. What is no actor, such as someone's followers, is left out unless it is `essential`. */
export async function namedActors(
  app: App,
  uris: string[],
  essential: string[],
): Promise<(chosen: string[]) => Actor[]> {
  insist(uris.length <= RECIPIENT_LIMIT, `At most ${RECIPIENT_LIMIT} recipients can be named`);
  const stored = await findActorsByUri(app, uris);
  const actors = new Map<string, Actor | null>(stored.map((actor) => [actor.uri, actor]));
  for (const { followers } of stored)
    if (followers && !actors.has(followers)) actors.set(followers, null);
  const unknown = uris.filter((uri) => !actors.has(uri));
  insist(
    unknown.length <= DISCOVERY_LIMIT,
    `At most ${DISCOVERY_LIMIT} recipients that are new to this server can be named at once`,
  );
  await Promise.all(unknown.map(async (uri) => actors.set(uri, await discover(app, uri))));
  for (const uri of essential) {
    insist(
      actors.get(uri)?.hidden === false,
      `Nothing was sent, because no account was found at ${uri}`,
    );
  }
  return (chosen) => distinct(chosen.map((uri) => actors.get(uri))).filter(({ hidden }) => !hidden);
}

export interface Audience {
  /** Null if nobody at all is addressed. */
  visibility: Visibility | null;
  /** The ids in `to`, `cc` and `audience`. */
  shown: string[];
  /** The ids that are only in `bto` or `bcc`. */
  blind: string[];
}

function joined(parts: Addressing[]): Addressing {
  const audience = parts.flatMap((part) => part.audience);
  return {
    to: parts.flatMap(({ to }) => to),
    cc: [...parts.flatMap(({ cc }) => cc), ...audience],
    audience,
  };
}

/** Whom an activity and its object address between them. */
export function audienceOf(account: Actor, ...documents: JsonObject[]): Audience {
  const terms = documents.map(termsOf);
  const open = joined(terms.map(({ to, cc, audience }) => addressingOf({ to, cc, audience })));
  const all = joined(terms.map(addressingOf));
  const shown = recipientsOf(open, account.followers);
  // `Public` in `bto` lets anyone see it, but does not ask for it to be listed.
  const isListed = open.to.includes(PUBLIC);
  const addressing = isListed ? all : { ...all, to: [], cc: [...all.to, ...all.cc] };
  return {
    visibility: isAddressed(all) ? visibilityOf(addressing, account.followers) : null,
    shown,
    blind: recipientsOf(all, account.followers).filter((uri) => !shown.includes(uri)),
  };
}
