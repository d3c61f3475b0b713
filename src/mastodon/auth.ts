import type { Context } from "hono";
import type { Actor } from "../accounts/actor.ts";
import { type Bearer, findBearer } from "../accounts/tokens.ts";
import { covers, type Scope } from "../oauth/scopes.ts";
import { Refusal } from "../platform/errors.ts";
import { bearerToken, type DoorEnv } from "../platform/http.ts";

function unauthorized(message: string): Refusal {
  return new Refusal(401, message, { headers: { "WWW-Authenticate": "Bearer" } });
}

/** Any good token, of an account or of an app, whatever its scopes. */
export async function anyBearerOf(c: Context<DoorEnv>): Promise<Bearer> {
  const token = bearerToken(c.req.raw);
  if (token === null) throw unauthorized("This action needs an access token");
  const bearer = await findBearer(c.env.app, token);
  if (!bearer) throw unauthorized("The access token is invalid");
  if (bearer.account?.hidden) throw new Refusal(403, "This account is suspended");
  return bearer;
}

/** A token with one of `scopes`. */
async function bearerOf(c: Context<DoorEnv>, ...scopes: Scope[]): Promise<Bearer> {
  const bearer = await anyBearerOf(c);
  if (scopes.some((scope) => covers(bearer.scopes, scope))) return bearer;
  throw new Refusal(403, `This action needs the scope ${scopes.join(" or ")}`);
}

/** For a route that strangers may call too. A bad token is refused even there. */
export async function viewerOf(c: Context<DoorEnv>, ...scopes: Scope[]): Promise<Actor | null> {
  return bearerToken(c.req.raw) === null ? null : (await bearerOf(c, ...scopes)).account;
}

/** The signed-in account, and the app through which it acts. */
export async function sessionOf(
  c: Context<DoorEnv>,
  scope: Scope,
): Promise<{ account: Actor; clientId: string | null }> {
  const { account, clientId } = await bearerOf(c, scope);
  if (!account) throw unauthorized("This action needs an account's access token, not an app's");
  return { account, clientId };
}

export async function accountOf(c: Context<DoorEnv>, scope: Scope): Promise<Actor> {
  return (await sessionOf(c, scope)).account;
}
