import { Hono } from "hono";
import type { App } from "./app.ts";
import { StorageError } from "./db/database.ts";
import { Refusal, SetupError } from "./errors.ts";
import { parseJson } from "./json.ts";
import { log } from "./log/logger.ts";
import { JSON_LIMIT, MEDIA_LIMIT, readBody } from "./net/body.ts";

/** Handlers find the invocation at `c.env.app`. */
export interface DoorEnv {
  Bindings: { app: App };
}

export type Routes = Hono<DoorEnv>;

export function createRoutes(): Routes {
  return new Hono<DoorEnv>();
}

export async function readJson(request: Request): Promise<unknown> {
  return parseJson(await readBody(request, JSON_LIMIT));
}

export function bearerToken(request: Request): string | null {
  return /^Bearer\s+(.+)$/i.exec(request.headers.get("Authorization") ?? "")?.[1]?.trim() ?? null;
}

export function clientAddress(request: Request): string {
  return request.headers.get("CF-Connecting-IP") ?? "unknown";
}

/** What a client may be told of any error. The cause of an unexpected one goes to the log. */
export function explain(error: unknown): Pick<Refusal, "message" | "headers" | "details"> & {
  status: number;
} {
  if (error instanceof Refusal) {
    log.debug("Refused", { status: error.status });
    return error;
  }
  if (error instanceof SetupError) {
    log.error("The Worker is not set up right", { problems: error.message });
    return { status: 500, message: error.message, headers: {}, details: {} };
  }
  log.error("Request failed", { error });
  return error instanceof StorageError
    ? new Refusal(503, "Storage is unavailable; try again later", {
        headers: { "Retry-After": "60" },
      })
    : { status: 500, message: "Internal error; see the Worker's log", headers: {}, details: {} };
}

export function errorResponse(error: unknown): Response {
  const { status, message, headers, details } = explain(error);
  return Response.json({ error: message, ...details }, { status, headers });
}

/** A multipart or URL-encoded body, read within `limit`. */
export async function readForm(request: Request, limit = JSON_LIMIT): Promise<FormData> {
  const body = await readBody(request, limit);
  const headers = { "Content-Type": request.headers.get("Content-Type") ?? "" };
  return new Response(body, { headers }).formData().catch(() => {
    throw new Refusal(400, "The body is not a well-formed form");
  });
}

/** Room for a file of the largest size, and for the fields around it. */
export const UPLOAD_LIMIT = MEDIA_LIMIT + 64 * 1024;
