// A form counts only if it brings back the random value that its page also put in a cookie.
// Another site can neither read that cookie nor, under its `__Host-` name, plant one.

import type { JSX } from "hono/jsx/jsx-runtime";
import { parse, serialize } from "hono/utils/cookie";
import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { isSameSecret, newSecret } from "../platform/secrets.ts";

export const FORM_TOKEN_FIELD = "form_token";

export interface FormGuard {
  token: string;
  /** For the page that holds the form. */
  headers: Record<string, string>;
}

function cookieOf(request: Request): { name: string; secure: boolean; token: string | null } {
  const secure = request.url.startsWith("https:");
  const name = secure ? "__Host-fedge-form" : "fedge-form";
  const value = parse(request.headers.get("Cookie") ?? "", name)[name] ?? "";
  return { name, secure, token: /^[\w-]{43}$/.test(value) ? value : null };
}

/**
 * What a page needs for its forms. A browser keeps its token, so several tabs work at once.
 *
 *     page({ …, headers: guard.headers }, <form method="post"><FormToken guard={guard} /></form>)
 */
export function guardForms(request: Request): FormGuard {
  const { name, secure, token: held } = cookieOf(request);
  const token = held ?? newSecret();
  const cookie = serialize(name, token, { secure, path: "/", httpOnly: true, sameSite: "Lax" });
  return { token, headers: { "Set-Cookie": cookie, "Cache-Control": "no-store" } };
}

export function FormToken({ guard }: { guard: FormGuard }): JSX.Element {
  return <input type="hidden" name={FORM_TOKEN_FIELD} value={guard.token} />;
}

/** Refuses with `403` unless `given`, the form's `FORM_TOKEN_FIELD`, came from one of our pages. */
export function checkFormToken(app: App, request: Request, given: unknown): void {
  const { token } = cookieOf(request);
  const origin = request.headers.get("Origin");
  const isOurs = origin === null || origin === app.origin || origin === new URL(request.url).origin;
  if (isOurs && token !== null && typeof given === "string" && isSameSecret(given, token)) return;
  throw new Refusal(
    403,
    "This form did not come from this site, or cookies are off. Load its page again.",
  );
}
