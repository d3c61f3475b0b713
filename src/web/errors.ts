import type { Context } from "hono";
import { type App, siteName } from "../platform/app.ts";
import { type DoorEnv, errorResponse, explain } from "../platform/http.ts";
import { errorPage, type Site } from "./frame/index.ts";

export function siteOf(app: App): Site {
  return { name: siteName(app), origin: app.origin };
}

/** A page for a browser outside the APIs, and `{error}` for everyone else. */
export function renderError(error: unknown, c: Context<DoorEnv>): Response {
  const wantsPage =
    c.req.header("Accept")?.includes("text/html") && !c.req.path.startsWith("/api/");
  if (!wantsPage) return errorResponse(error);
  const { status, message, headers } = explain(error);
  return errorPage(siteOf(c.env.app), status, message, headers);
}
