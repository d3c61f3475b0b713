import * as z from "zod/mini";
import { FULL_SCOPES } from "../../accounts/tokens.ts";
import { type Client, findClient, registerClient } from "../../oauth/clients.ts";
import { clientAddress, createRoutes } from "../../platform/http.ts";
import { rateLimit } from "../../platform/rate-limit.ts";
import { anyBearerOf } from "../auth.ts";
import { list, optional, readParams, text } from "../params.ts";

const REGISTRATION = z.object({
  client_name: text,
  redirect_uris: list(text),
  scopes: optional(list(text)),
  website: optional(text),
});

/** What stands behind a token that the admin made. */
const NO_CLIENT = { id: "0", name: "Token", website: null, redirectUris: [], scopes: FULL_SCOPES };

const registrations = rateLimit(60, "app registrations");

function appEntity(client: Omit<Client, "clientId" | "secretHash">): object {
  const { id, name, website, scopes, redirectUris } = client;
  return {
    id,
    name,
    website,
    scopes: scopes.split(" "),
    redirect_uri: redirectUris.join("\n"),
    redirect_uris: redirectUris,
  };
}

export const appRoutes = createRoutes()
  .post("/v1/apps", async (c) => {
    const { app } = c.env;
    registrations.spend(app, clientAddress(c.req.raw));
    const params = await readParams(c, REGISTRATION);
    const { client, secret } = await registerClient(app, {
      name: params.client_name,
      // Mastodon.py joins several with newlines.
      redirectUris: params.redirect_uris.flatMap((uris) => uris.match(/\S+/g) ?? []),
      scopes: params.scopes?.join(" "),
      website: params.website,
    });
    return c.json({
      ...appEntity(client),
      client_id: client.clientId,
      client_secret: secret,
      client_secret_expires_at: 0,
    });
  })
  .get("/v1/apps/verify_credentials", async (c) => {
    const { clientId } = await anyBearerOf(c);
    return c.json(appEntity((await findClient(c.env.app, clientId)) ?? NO_CLIENT));
  });
