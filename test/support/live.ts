// The real Worker, from wrangler.toml, on a loopback port. For Node tests.

import { expect } from "vitest";
import { createTestHarness } from "wrangler";

export const ADMIN_TOKEN = "the-admin-token";

/** Its storage starts empty. Call `close` when done. */
export async function startWorker(vars: Record<string, string> = {}) {
  const harness = createTestHarness({
    workers: [
      {
        configPath: "wrangler.toml",
        vars: { ALLOW_PRIVATE_ADDRESSES: "true", ...vars },
        secrets: { ADMIN_TOKEN },
      },
    ],
  });
  const { origin, host } = (await harness.listen()).url;

  /** Calls a JSON API, which must succeed. */
  async function call(token: string | null, method: string, path: string, body?) {
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await fetch(origin + path, {
      method,
      headers: {
        ...(token && { Authorization: `Bearer ${token}` }),
        ...(isJson && { "Content-Type": "application/json" }),
      },
      body: isJson ? JSON.stringify(body) : body,
    });
    const text = await response.text();
    expect(response.ok, `${method} ${path}: ${response.status} ${text}`).toBe(true);
    return JSON.parse(text);
  }

  const admin = (method: string, path: string, body?) =>
    call(ADMIN_TOKEN, method, `/api/admin${path}`, body);

  return {
    origin,
    host,
    call,
    admin,
    /** Gives the admin API's answer, with the account's `token`. */
    createAccount: (username: string, fields = {}) =>
      admin("POST", "/accounts", { username, ...fields }),
    cron: () => harness.getWorker().scheduled({ cron: "* * * * *" }),
    logs: () => harness.getLogs(),
    handle: harness.getWorker(),
    close: () => harness.close(),
  };
}
