import type { App } from "../platform/app.ts";
import { columnsAndValues, rowDecoder, sql } from "../platform/db/sql.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { distinct } from "../platform/lists.ts";
import { digest, isSameSecret, newSecret } from "../platform/secrets.ts";
import { withoutControls } from "../text/plain.ts";
import { oauthRefusal } from "./errors.ts";
import { isKnownScope, parseScopes } from "./scopes.ts";

/** The redirect address of an app that wants its code shown on a page. */
export const OUT_OF_BAND = "urn:ietf:wg:oauth:2.0:oob";

const NAME_LENGTH = 100;
const TEXT_LENGTH = 2000;

/** An app that has registered itself. Nothing that it says of itself is verified. */
export interface Client {
  id: string;
  clientId: string;
  secretHash: string;
  name: string;
  website: string | null;
  /** Compared as exact strings. */
  redirectUris: string[];
  /** The most that it may ask for, separated by spaces. */
  scopes: string;
}

export interface Registration {
  name: string;
  redirectUris: string[];
  scopes?: string | undefined;
  website?: string | undefined;
}

const toClient = rowDecoder<Client>({ json: ["redirectUris"] });

function checkRedirectUri(uri: string): void {
  const scheme = /[\s\p{Cc}\p{Cs}]/u.test(uri) ? undefined : URL.parse(uri)?.protocol;
  insist(scheme, `redirect_uris: ${uri} is not an absolute URI`);
  insist(!uri.includes("#"), `redirect_uris: ${uri} must not have a fragment`);
  insist(
    !/^(javascript|vbscript|data|blob|file):$/.test(scheme),
    `redirect_uris: the scheme ${scheme} is not allowed`,
  );
}

/** Gives the client and its secret, of which only a hash is kept. */
export async function registerClient(
  app: App,
  given: Registration,
): Promise<{ client: Client; secret: string }> {
  const name = withoutControls(given.name).trim();
  const website = withoutControls(given.website ?? "").trim() || null;
  const redirectUris = distinct(given.redirectUris);
  const scopes = parseScopes(given.scopes);
  insist(
    name !== "" && name.length <= NAME_LENGTH,
    `client_name must have from 1 to ${NAME_LENGTH} characters`,
  );
  const texts = { website, redirect_uris: redirectUris.join("\n"), scopes: scopes.join(" ") };
  for (const [what, text] of Object.entries(texts)) {
    insist((text ?? "").length <= TEXT_LENGTH, `${what} is longer than ${TEXT_LENGTH} characters`);
  }
  insist(
    website === null || (/^https?:\/\//i.test(website) && URL.canParse(website)),
    "website must be an http or https URL",
  );
  insist(redirectUris.length > 0, "redirect_uris must name at least one address");
  redirectUris.forEach(checkRedirectUri);
  for (const scope of scopes) insist(isKnownScope(scope), `scopes: ${scope} is not a scope`);

  const secret = newSecret();
  const client: Client = {
    id: newId(),
    clientId: newSecret(),
    secretHash: digest(secret),
    name,
    website,
    redirectUris,
    scopes: texts.scopes,
  };
  await app.db.write(sql`INSERT INTO oauth_clients ${columnsAndValues(client)}`);
  return { client, secret };
}

export async function findClient(app: App, clientId: string | null): Promise<Client | null> {
  if (clientId === null) return null;
  const row = await app.db.first(sql`SELECT * FROM oauth_clients WHERE client_id = ${clientId}`);
  return row && toClient(row);
}

/** Refuses with `401 invalid_client`. */
export async function authenticateClient(app: App, clientId = "", secret = ""): Promise<Client> {
  const client = await findClient(app, clientId);
  if (client && isSameSecret(digest(secret), client.secretHash)) return client;
  throw oauthRefusal("invalid_client", "The client_id is unknown, or the client_secret is wrong");
}
