import type { Context } from "hono";
import { type App, siteName } from "../platform/app.ts";
import { type DoorEnv, errorResponse, explain } from "../platform/http.ts";
import { errorPage, type Site } from "./frame/index.ts";

export function siteOf(app: App): Site {
  return { name: siteName(app), origin: app.origin };
}

/** A page for a browser outside the APIs, and `{error}` for everyone else. */
function answer(error: unknown, request: Request, site: Site): Response {
  const wantsPage =
    request.headers.get("Accept")?.includes("text/html") &&
    !new URL(request.url).pathname.startsWith("/api/");
  if (!wantsPage) return errorResponse(error);
  const { status, message, headers } = explain(error);
  return errorPage(site, status, message, headers);
}

export function renderError(error: unknown, c: Context<DoorEnv>): Response {
  return answer(error, c.req.raw, siteOf(c.env.app));
}

/** For what stops every route, such as a bad variable. There is no `App` then to name the site. */
export function renderOutage(error: unknown, request: Request): Response {
  const { host, origin } = new URL(request.url);
  return answer(error, request, { name: host, origin });
}
