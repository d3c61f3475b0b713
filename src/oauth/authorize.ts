import { type Actor, findActorByHandle } from "../accounts/actor.ts";
import { checkGuess } from "../accounts/guesses.ts";
import { isPassword } from "../accounts/passwords.ts";
import { settingsOf } from "../accounts/settings.ts";
import { parseHandle } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import { columnsAndValues, sql } from "../platform/db/sql.ts";
import { Refusal } from "../platform/errors.ts";
import { digest, newSecret } from "../platform/secrets.ts";
import { MINUTE } from "../platform/time.ts";
import { type Client, findClient } from "./clients.ts";
import { excessScope, parseScopes } from "./scopes.ts";

export const CODE_LIFETIME = 10 * MINUTE;

/** The parameters of an authorization request, by their names in RFC 6749 and RFC 7636. */
export type AuthorizationParams = {
  [Name in
    | "response_type"
    | "client_id"
    | "redirect_uri"
    | "scope"
    | "state"
    | "code_challenge"
    | "code_challenge_method"]?: string | undefined;
};

/** What an app asks for, once checked. */
export interface Authorization {
  client: Client;
  redirectUri: string;
  scopes: string[];
  challenge: string | null;
}

/** Anyone can register any address, so a fault is shown to the person and never redirected. */
function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Refusal(400, message);
}

export async function readAuthorization(
  app: App,
  params: AuthorizationParams,
): Promise<Authorization> {
  const { redirect_uri: redirectUri = "", code_challenge: challenge = null } = params;
  const client = await findClient(app, params.client_id ?? null);
  demand(client, "The client_id is unknown. Remove this server from the app and add it again.");
  demand(
    client.redirectUris.includes(redirectUri),
    "The redirect_uri is not one that the app registered",
  );
  demand(params.response_type === "code", "The response_type must be code");
  const scopes = parseScopes(params.scope);
  const excess = excessScope(client.scopes, scopes);
  demand(excess === undefined, `The app did not register the scope ${excess}`);
  if (challenge !== null || params.code_challenge_method !== undefined) {
    demand(params.code_challenge_method === "S256", "The code_challenge_method must be S256");
    demand(/^[\w-]{43}$/.test(challenge ?? ""), "The code_challenge must be a base64url SHA-256");
  }
  return { client, redirectUri, scopes, challenge };
}

/** `name` is a username or a handle. Refuses with `401`, `403` or `429`. */
export async function signIn(
  app: App,
  { name, password, address }: { name: string; password: string; address: string },
): Promise<Actor> {
  const handle = parseHandle(name);
  const actor = handle && (await findActorByHandle(app, handle.username, handle.host));
  // Usernames are public, so answering sooner for an unknown one gives nothing away.
  const isRight =
    actor?.host === null &&
    (await checkGuess(app, `account ${actor.id}`, address, async () =>
      isPassword(password, (await settingsOf(app, actor.id)).passwordHash),
    ));
  if (!isRight) throw new Refusal(401, "The username or the password is wrong.");
  if (actor.hidden) throw new Refusal(403, "This account is suspended.");
  return actor;
}

/** Gives the code, of which only a hash is kept. */
export async function issueCode(
  app: App,
  account: Actor,
  { client, redirectUri, scopes, challenge }: Authorization,
): Promise<string> {
  const code = newSecret();
  const row = {
    hash: digest(code),
    clientId: client.clientId,
    accountId: account.id,
    redirectUri,
    scopes: scopes.join(" "),
    challenge,
    expiresAt: Date.now() + CODE_LIFETIME,
  };
  await app.db.batch([
    sql`DELETE FROM oauth_codes WHERE expires_at < ${Date.now()}`,
    sql`INSERT INTO oauth_codes ${columnsAndValues(row)}`,
  ]);
  return code;
}
