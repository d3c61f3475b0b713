import { Refusal } from "../platform/errors.ts";

const STATUSES = {
  invalid_request: 400,
  invalid_grant: 400,
  invalid_scope: 400,
  unsupported_grant_type: 400,
  invalid_client: 401,
  unauthorized_client: 403,
} as const;

/** As RFC 6749 has it: `error` is a code, and the cause is in `error_description`. */
export function oauthRefusal(code: keyof typeof STATUSES, description: string): Refusal {
  return new Refusal(STATUSES[code], code, {
    details: { error_description: description },
    headers: code === "invalid_client" ? { "WWW-Authenticate": 'Basic realm="OAuth"' } : {},
  });
}
