import type { Context } from "hono";
import * as z from "zod/mini";
import { issueCode, readAuthorization, signIn } from "../../oauth/authorize.ts";
import { OUT_OF_BAND } from "../../oauth/clients.ts";
import { Refusal } from "../../platform/errors.ts";
import { clientAddress, createRoutes, type DoorEnv } from "../../platform/http.ts";
import { checkFormToken, FORM_TOKEN_FIELD, guardForms } from "../../web/forgery.tsx";
import { filledText, readParams } from "../params.ts";
import { codePage, deniedPage, signInPage } from "./pages.tsx";

const REQUEST = z.object({
  response_type: filledText,
  client_id: filledText,
  redirect_uri: filledText,
  scope: filledText,
  state: filledText,
  code_challenge: filledText,
  code_challenge_method: filledText,
});

const ANSWER = z.extend(REQUEST, {
  username: filledText,
  password: filledText,
  decision: filledText,
  [FORM_TOKEN_FIELD]: filledText,
});

/** The address is not parsed and written again, which would change one such as `icecubesapp://`. */
function backToApp(
  c: Context<DoorEnv>,
  uri: string,
  outcome: Record<string, string>,
  state: string | undefined,
): Response {
  const query = new URLSearchParams({ ...outcome, ...(state && { state }) });
  const ascii = uri.replace(/[^!-~]+/g, encodeURIComponent);
  c.header("Cache-Control", "no-store");
  return c.redirect(`${ascii}${uri.includes("?") ? "&" : "?"}${query}`);
}

export const authorizeRoutes = createRoutes()
  .get("/oauth/authorize", async (c) => {
    const { app } = c.env;
    const params = await readParams(c, REQUEST);
    const asked = await readAuthorization(app, params);
    return signInPage(app, { asked, params, guard: guardForms(c.req.raw) });
  })
  .post("/oauth/authorize", async (c) => {
    const { app } = c.env;
    const request = c.req.raw;
    const answer = await readParams(c, ANSWER);
    const {
      username: name = "",
      password = "",
      decision,
      [FORM_TOKEN_FIELD]: token,
      ...params
    } = answer;
    checkFormToken(app, request, token);
    const asked = await readAuthorization(app, params);
    const { client, redirectUri } = asked;
    const isOutOfBand = redirectUri === OUT_OF_BAND;

    if (decision === "deny") {
      if (isOutOfBand) return deniedPage(app, client);
      return backToApp(c, redirectUri, { error: "access_denied" }, params.state);
    }
    try {
      const account = await signIn(app, { name, password, address: clientAddress(request) });
      const code = await issueCode(app, account, asked);
      if (isOutOfBand) return codePage(app, client, code);
      return backToApp(c, redirectUri, { code }, params.state);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      return signInPage(app, { asked, params, guard: guardForms(request), name, refusal });
    }
  });
