import { endSession, SESSION_LIFETIME, startSession } from "../../../accounts/admin-sessions.ts";
import { checkGuess } from "../../../accounts/guesses.ts";
import type { App } from "../../../platform/app.ts";
import { Refusal } from "../../../platform/errors.ts";
import { clientAddress } from "../../../platform/http.ts";
import { siteOf } from "../../../web/errors.ts";
import { checkFormToken, FORM_TOKEN_FIELD, FormToken, guardForms } from "../../../web/forgery.tsx";
import { Card, Field, Heading, Notice, page } from "../../../web/frame/index.ts";
import { seeOther } from "../../../web/see-other.ts";
import { isAdminToken } from "../../token.ts";
import { cookieHeaders, SESSION_COOKIE } from "./cookies.ts";
import type { Submission } from "./submission.ts";

export const TOKEN_FIELD = "token";

export function addressOf(url: URL): string {
  return url.pathname + url.search;
}

/** Stands in for whichever screen was asked for, and leads back to it. */
export function signInPage(app: App, request: Request, refusal?: Refusal): Response {
  const url = new URL(request.url);
  const guard = guardForms(request);
  const status = refusal?.status ?? (/^\/admin\/?$/.test(url.pathname) ? 200 : 401);
  const headers = { ...refusal?.headers, ...guard.headers };
  return page(
    { site: siteOf(app), title: "Sign in", width: "narrow", noindex: true, status, headers },
    <>
      <Heading eyebrow="Dashboard" title="Sign in" />
      {app.config.adminToken === null ? (
        <Notice tone="warning" title="The dashboard is closed">
          <p>
            The secret <code>ADMIN_TOKEN</code> is not set. Choose a long random one, set it with{" "}
            <code>npx wrangler secret put ADMIN_TOKEN</code>, and load this page again. For a local
            trial it goes in <code>.dev.vars</code>.
          </p>
        </Notice>
      ) : (
        <Card>
          <form method="post" action={addressOf(url)}>
            <FormToken guard={guard} />
            <Field
              name={TOKEN_FIELD}
              type="password"
              label="Admin token"
              hint="The Worker's secret ADMIN_TOKEN."
              autocomplete="current-password"
              error={refusal?.message}
              required
              autofocus
            />
            <button type="submit">Sign in</button>
          </form>
        </Card>
      )}
    </>,
  );
}

/** @throws {Refusal} `401` for a wrong token, `429` after several. */
export async function signIn(app: App, request: Request, form: Submission): Promise<Response> {
  const url = new URL(request.url);
  // The token proves the sender, so a script needs no more. But another site's form could use up
  // its visitor's guesses.
  if ((request.headers.get("Origin") ?? url.origin) !== url.origin) {
    checkFormToken(app, request, form.raw(FORM_TOKEN_FIELD));
  }
  const isRight = (): boolean => isAdminToken(app, form.text(TOKEN_FIELD));
  if (!(await checkGuess(app, "admin", clientAddress(request), isRight))) {
    throw new Refusal(401, "That is not the admin token.");
  }
  const cookie = {
    name: SESSION_COOKIE,
    value: await startSession(app),
    lifetime: SESSION_LIFETIME,
  };
  return seeOther(addressOf(url), cookieHeaders(app, request, cookie));
}

export async function signOut(app: App, request: Request, session: string): Promise<Response> {
  await endSession(app, session);
  return seeOther("/admin", cookieHeaders(app, request, { name: SESSION_COOKIE }));
}
