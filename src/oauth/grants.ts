import { findBearer, issueToken } from "../accounts/tokens.ts";
import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import { digest } from "../platform/secrets.ts";
import { perform } from "../platform/work/change.ts";
import type { Client } from "./clients.ts";
import { oauthRefusal } from "./errors.ts";
import { excessScope, parseScopes } from "./scopes.ts";

export interface IssuedToken {
  token: string;
  scopes: string;
}

interface Redemption {
  code: string;
  redirectUri: string | undefined;
  verifier: string | undefined;
}

interface StoredCode {
  accountId: string;
  redirectUri: string;
  scopes: string;
  challenge: string | null;
}

/** Uses the code up, in the same transaction that stores its token. */
export function redeemCode(
  app: App,
  { clientId }: Client,
  { code, redirectUri, verifier }: Redemption,
): Promise<IssuedToken> {
  const usable = sql`oauth_codes WHERE hash = ${digest(code)} AND client_id = ${clientId}
    AND expires_at > ${Date.now()} AND NOT (SELECT hidden FROM actors WHERE id = account_id)`;
  return perform(app, async (change) => {
    const stored = await app.db.first<StoredCode>(sql`SELECT * FROM ${usable}`);
    if (!stored) throw oauthRefusal("invalid_grant", "The code is unknown, used or expired");
    if (stored.redirectUri !== redirectUri)
      throw oauthRefusal("invalid_grant", "The redirect_uri is not the one the code was made for");
    // A verifier for a code without a challenge means that someone stripped the challenge.
    if (stored.challenge !== (verifier === undefined ? null : digest(verifier)))
      throw oauthRefusal("invalid_grant", "The code_verifier does not match the code_challenge");
    change.require(sql`EXISTS (SELECT 1 FROM ${usable})`);
    change.add(sql`DELETE FROM ${usable}`);
    const { accountId, scopes } = stored;
    return { token: issueToken(change, { accountId, clientId, scopes }), scopes };
  });
}

/** A token of the app itself, which sees what a stranger sees. */
export function issueAppToken(app: App, client: Client, scope?: string): Promise<IssuedToken> {
  const asked = parseScopes(scope);
  const excess = excessScope(client.scopes, asked);
  if (excess) throw oauthRefusal("invalid_scope", `The app did not register the scope ${excess}`);
  const grant = { accountId: null, clientId: client.clientId, scopes: asked.join(" ") };
  return perform(app, (change) => ({ token: issueToken(change, grant), scopes: grant.scopes }));
}

/** Does nothing for a token that is unknown, or revoked already. */
export async function revokeToken(app: App, client: Client, token: string): Promise<void> {
  const bearer = await findBearer(app, token);
  if (!bearer) return;
  if (bearer.clientId !== client.clientId)
    throw oauthRefusal("unauthorized_client", "The token was not issued to this app");
  await app.db.write(sql`DELETE FROM tokens WHERE hash = ${digest(token)}`);
}
