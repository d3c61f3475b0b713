import { Buffer } from "node:buffer";
import type { Context } from "hono";
import * as z from "zod/mini";
import { authenticateClient, type Client } from "../../oauth/clients.ts";
import { oauthRefusal } from "../../oauth/errors.ts";
import { type IssuedToken, issueAppToken, redeemCode, revokeToken } from "../../oauth/grants.ts";
import { SCOPES } from "../../oauth/scopes.ts";
import { clientAddress, createRoutes, type DoorEnv } from "../../platform/http.ts";
import { rateLimit } from "../../platform/rate-limit.ts";
import { SECOND } from "../../platform/time.ts";
import { filledText, readParams } from "../params.ts";

export const METADATA_PATH = "/.well-known/oauth-authorization-server";
const GRANT_TYPES = ["authorization_code", "client_credentials"];

const PARAMS = z.object({
  client_id: filledText,
  client_secret: filledText,
  grant_type: filledText,
  code: filledText,
  code_verifier: filledText,
  redirect_uri: filledText,
  scope: filledText,
  token: filledText,
});

type Params = z.infer<typeof PARAMS>;

const appTokens = rateLimit(60, "app tokens");

function required(params: Params, name: keyof Params): string {
  const value = params[name];
  if (value === undefined) throw oauthRefusal("invalid_request", `The ${name} is missing`);
  return value;
}

function clientOf(c: Context<DoorEnv>, params: Params): Promise<Client> {
  const basic = /^Basic\s+(\S+)/i.exec(c.req.header("Authorization") ?? "")?.[1];
  const [id, secret] = basic
    ? Buffer.from(basic, "base64").toString().split(":")
    : [params.client_id, params.client_secret];
  return authenticateClient(c.env.app, id, secret);
}

async function grant(c: Context<DoorEnv>, params: Params): Promise<IssuedToken> {
  const { app } = c.env;
  const type = required(params, "grant_type");
  if (!GRANT_TYPES.includes(type)) {
    const description = `The grant_type must be ${GRANT_TYPES.join(" or ")}`;
    throw oauthRefusal("unsupported_grant_type", description);
  }
  const client = await clientOf(c, params);
  if (type === "client_credentials") {
    appTokens.spend(app, clientAddress(c.req.raw));
    return issueAppToken(app, client, params.scope);
  }
  return redeemCode(app, client, {
    // An out-of-band code is pasted by hand.
    code: required(params, "code").trim(),
    redirectUri: params.redirect_uri,
    verifier: params.code_verifier,
  });
}

export const tokenRoutes = createRoutes()
  .post("/oauth/token", async (c) => {
    const { token, scopes } = await grant(c, await readParams(c, PARAMS));
    c.header("Cache-Control", "no-store");
    return c.json({
      access_token: token,
      token_type: "Bearer",
      scope: scopes,
      created_at: Math.floor(Date.now() / SECOND),
    });
  })
  .post("/oauth/revoke", async (c) => {
    const params = await readParams(c, PARAMS);
    await revokeToken(c.env.app, await clientOf(c, params), required(params, "token"));
    return c.json({});
  })
  .get(METADATA_PATH, (c) => {
    const { origin } = c.env.app;
    return c.json({
      issuer: `${origin}/`,
      authorization_endpoint: `${origin}/oauth/authorize`,
      token_endpoint: `${origin}/oauth/token`,
      revocation_endpoint: `${origin}/oauth/revoke`,
      app_registration_endpoint: `${origin}/api/v1/apps`,
      scopes_supported: SCOPES,
      response_types_supported: ["code"],
      response_modes_supported: ["query"],
      grant_types_supported: GRANT_TYPES,
      code_challenge_methods_supported: ["S256"],
      token_endpoint_auth_methods_supported: ["client_secret_basic", "client_secret_post"],
    });
  });
