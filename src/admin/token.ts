import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { bearerToken } from "../platform/http.ts";
import { isSameSecret } from "../platform/secrets.ts";

export function isAdminToken(app: App, token: string | null): boolean {
  const { adminToken } = app.config;
  return adminToken !== null && token !== null && isSameSecret(token, adminToken);
}

export function requireAdmin(app: App, request: Request): void {
  if (isAdminToken(app, bearerToken(request))) return;
  const message =
    app.config.adminToken === null
      ? "The admin API is closed, because the secret ADMIN_TOKEN is not set"
      : "The admin API needs the header Authorization: Bearer <ADMIN_TOKEN>";
  throw new Refusal(401, message, { headers: { "WWW-Authenticate": "Bearer" } });
}
