import { expect, test } from "vitest";
import { startServer } from "../support/server/index.ts";

const SELF = "/api/v1/accounts/verify_credentials";

test("a token is revoked alone, and only under its own account", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  await server.createAccount("bob");
  const { token } = await server.admin.post("/accounts/alice/tokens");
  const statusWith = async (token) =>
    (await server.fetch(SELF, { headers: { Authorization: `Bearer ${token}` } })).status;

  await server.admin.post("/accounts/bob/tokens/revoke", { token });
  expect(await statusWith(token)).toBe(200);
  await server.admin.post("/accounts/alice/tokens/revoke", { token });
  expect(await statusWith(token)).toBe(401);
  expect(await statusWith(alice.token)).toBe(200);
});
