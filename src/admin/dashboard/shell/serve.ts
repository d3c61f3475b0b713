import type { Context } from "hono";
import { isSession } from "../../../accounts/admin-sessions.ts";
import type { App } from "../../../platform/app.ts";
import { Refusal } from "../../../platform/errors.ts";
import { type DoorEnv, explain, readForm, UPLOAD_LIMIT } from "../../../platform/http.ts";
import { MIB } from "../../../platform/net/body.ts";
import { MINUTE } from "../../../platform/time.ts";
import { siteOf } from "../../../web/errors.ts";
import { checkFormToken, FORM_TOKEN_FIELD } from "../../../web/forgery.tsx";
import { errorPage } from "../../../web/frame/index.ts";
import { seeOther } from "../../../web/see-other.ts";
import { cookieHeaders, NOTICE_COOKIE, readCookie, SESSION_COOKIE } from "./cookies.ts";
import { INTENT_FIELD, refusalIn } from "./forms.tsx";
import { dashboardPage, type Feedback, SIGN_OUT } from "./layout.tsx";
import type { Screen, Visit } from "./screen.ts";
import { addressOf, signIn, signInPage, signOut, TOKEN_FIELD } from "./sign-in.tsx";
import { Submission } from "./submission.ts";

/** The largest upload is a page of a backup: a media file and its row. */
const FORM_LIMIT = UPLOAD_LIMIT + MIB;
/** Even percent-encoded, it fits a cookie. */
const NOTICE_LENGTH = 300;

async function sessionOf(app: App, request: Request): Promise<string | null> {
  const secret = readCookie(app, request, SESSION_COOKIE);
  return secret !== null && (await isSession(app, secret)) ? secret : null;
}

async function show(screen: Screen, visit: Visit, feedback: Feedback): Promise<Response> {
  const view = await screen.show(visit);
  return view instanceof Response ? view : dashboardPage(visit, visit.request, view, feedback);
}

async function act(screen: Screen, visit: Visit, session: string): Promise<Response> {
  const { app, request, url } = visit;
  let form = new Submission();
  try {
    const sent = new Submission(await readForm(request, FORM_LIMIT));
    // From a tab that was opened before another one signed in.
    if (sent.has(TOKEN_FIELD)) return await signIn(app, request, sent);
    checkFormToken(app, request, sent.raw(FORM_TOKEN_FIELD));
    // Only now: a forged form's values must not come back filled in.
    form = sent;
    const intent = form.text(INTENT_FIELD);
    if (intent === SIGN_OUT) return await signOut(app, request, session);
    const action = new Map(Object.entries(screen.actions ?? {})).get(intent);
    if (!action) throw new Refusal(400, "This page has no such form. Load it again.");
    const outcome = await action(visit, form);
    if (outcome instanceof Response) return outcome;
    if ("result" in outcome) return await show(screen, visit, outcome);
    const value = outcome.notice.slice(0, NOTICE_LENGTH).toWellFormed();
    const cookies = cookieHeaders(app, request, { name: NOTICE_COOKIE, value, lifetime: MINUTE });
    return seeOther(outcome.to ?? addressOf(url), cookies);
  } catch (error) {
    return show(screen, visit, { refused: { form, refusal: refusalIn(error) } });
  }
}

async function admit(app: App, request: Request): Promise<Response> {
  if (request.method !== "POST") return signInPage(app, request);
  try {
    const form = new Submission(await readForm(request));
    if (form.has(TOKEN_FIELD)) return await signIn(app, request, form);
    throw new Refusal(401, "You are not signed in, so nothing was changed.");
  } catch (error) {
    return signInPage(app, request, refusalIn(error));
  }
}

/** Every request to the dashboard comes through here, so no screen can forget the checks. */
export async function serve(screen: Screen, c: Context<DoorEnv>): Promise<Response> {
  const { app } = c.env;
  const request = c.req.raw;
  const visit = { app, request, url: new URL(request.url), params: c.req.param() };
  try {
    const session = await sessionOf(app, request);
    if (session === null) return await admit(app, request);
    if (request.method === "POST") return await act(screen, visit, session);
    return await show(screen, visit, { notice: readCookie(app, request, NOTICE_COOKIE) });
  } catch (error) {
    const { status, message, headers } = explain(error);
    return errorPage(siteOf(app), status, message, { ...headers, "Cache-Control": "no-store" });
  }
}
