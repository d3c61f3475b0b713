import type { Context } from "hono";
import type { Actor } from "../accounts/actor.ts";
import { type Bearer, findBearer } from "../accounts/tokens.ts";
import { Refusal } from "../platform/errors.ts";
import { bearerToken, type DoorEnv } from "../platform/http.ts";

export type Scope = `${"read" | "write"}:${string}`;

/** What the old `follow` scope stands for. */
const FOLLOW_SCOPES = /^(read|write):(follows|blocks|mutes)$/;

export function covers(granted: string, scope: Scope): boolean {
  return granted
    .split(" ")
    .some(
      (held) =>
        held === scope ||
        scope.startsWith(`${held}:`) ||
        (held === "follow" && FOLLOW_SCOPES.test(scope)),
    );
}

function unauthorized(message: string): Refusal {
  return new Refusal(401, message, { headers: { "WWW-Authenticate": "Bearer" } });
}

/** Null without a token. A bad one is refused, even where none is needed. */
export async function bearerOf(c: Context<DoorEnv>, scope: Scope): Promise<Bearer | null> {
  const token = bearerToken(c.req.raw);
  if (token === null) return null;
  const bearer = await findBearer(c.env.app, token);
  if (!bearer) throw unauthorized("The access token is invalid");
  if (bearer.account?.hidden) throw new Refusal(403, "This account is suspended");
  if (!covers(bearer.scopes, scope)) throw new Refusal(403, `This action needs the scope ${scope}`);
  return bearer;
}

/** For a route that strangers may call too. */
export async function viewerOf(c: Context<DoorEnv>, scope: Scope): Promise<Actor | null> {
  return (await bearerOf(c, scope))?.account ?? null;
}

export async function accountOf(c: Context<DoorEnv>, scope: Scope): Promise<Actor> {
  const account = await viewerOf(c, scope);
  if (!account) throw unauthorized("This action needs an account's access token");
  return account;
}
