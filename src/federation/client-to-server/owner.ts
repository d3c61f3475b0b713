import type { Context } from "hono";
import type { Actor } from "../../accounts/actor.ts";
import { findBearer } from "../../accounts/tokens.ts";
import { covers, type Scope } from "../../oauth/scopes.ts";
import { Refusal } from "../../platform/errors.ts";
import { bearerToken, type DoorEnv } from "../../platform/http.ts";

/** The account in the path, acting through one of its tokens. */
export interface Owner {
  account: Actor;
  /** Refuses with `403` unless the token has this scope. */
  need(scope: Scope): void;
}

/** The owner, or the refusal that anyone else is due. */
async function identify(c: Context<DoorEnv>): Promise<Owner | Refusal> {
  const token = bearerToken(c.req.raw);
  const bearer = token === null ? null : await findBearer(c.env.app, token);
  if (!bearer?.account) {
    return new Refusal(401, "This needs the account's access token, as Authorization: Bearer", {
      headers: { "WWW-Authenticate": "Bearer" },
    });
  }
  const { account, scopes } = bearer;
  if (account.username.toLowerCase() !== c.req.param("name")?.toLowerCase()) {
    return new Refusal(403, "This access token is another account's");
  }
  if (account.hidden) return new Refusal(403, "This account is suspended");
  return {
    account,
    need(scope) {
      if (!covers(scopes, scope)) throw new Refusal(403, `This action needs the scope ${scope}`);
    },
  };
}

export async function requireOwner(c: Context<DoorEnv>): Promise<Owner> {
  const owner = await identify(c);
  if (owner instanceof Refusal) throw owner;
  return owner;
}

/** For an address at which others are served too. */
export async function findOwner(c: Context<DoorEnv>): Promise<Owner | null> {
  const owner = await identify(c);
  return owner instanceof Refusal ? null : owner;
}
