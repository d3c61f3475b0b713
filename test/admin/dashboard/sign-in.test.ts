import { expect, test } from "vitest";
import { ADMIN_TOKEN, advanceClock, snapshot, startServer } from "../../support/server/index.ts";
import { select } from "../../web/pages/visit.ts";
import { Operator, signedIn, startDashboard } from "./operator.ts";

const DAY = 24 * 60 * 60 * 1000;

function postToken(server, token: string, headers = {}) {
  return server.fetch("/admin", { method: "POST", body: new URLSearchParams({ token }), headers });
}

async function isSignedIn(operator: Operator): Promise<boolean> {
  return (await (await operator.open("/admin")).text("h1")) !== "Sign in";
}

test("the token gives one secure cookie, which does not hold it and does not open the API", async () => {
  const server = await startServer();
  const response = await postToken(server, ` ${ADMIN_TOKEN}\n`);
  const [cookie, ...others] = response.headers.getSetCookie();
  expect([response.status, others]).toEqual([303, []]);
  expect(cookie).toMatch(
    /^fedge-admin=[\w-]{43}; Max-Age=604800; Path=\/admin; HttpOnly; Secure; SameSite=Strict$/,
  );
  const [pair] = cookie.split(";");
  const secret = pair.split("=")[1];
  for (const headers of [{ Cookie: pair }, { Authorization: `Bearer ${secret}` }]) {
    expect((await server.fetch("/api/admin/accounts", { headers })).status).toBe(401);
  }
  expect(JSON.stringify(await snapshot(server))).not.toContain(secret);
});

test.each(["http://localhost:8787", "http://127.0.0.1:8787"])(
  "a client that keeps Secure cookies from %s can sign in and out",
  async (origin) => {
    const operator = await signedIn(await startServer({ origin }));
    expect(await isSignedIn(operator)).toBe(true);
    await operator.press("Sign out");
    expect(await isSignedIn(operator)).toBe(false);
  },
);

test("a deployed server sets no cookie without Secure for a session, even over http", async () => {
  const server = await startServer({ origin: "http://fedge.example" });
  const cookies = (await postToken(server, ADMIN_TOKEN)).headers.getSetCookie();
  expect(cookies).toEqual([expect.stringContaining("; Secure")]);
});

test("every address asks a stranger to sign in, and changes nothing", async () => {
  const { server, operator } = await startDashboard();
  const menu = (await select(operator.page.html, ".menu a")).map(({ href }) => href);
  const details = [
    "accounts/alice",
    "accounts/alice/following.csv",
    "blocks/domain_blocks.csv",
    "traces/1",
    "nothing",
  ];
  const before = await snapshot(server);
  const stranger = new Operator(server);
  const { hidden } = await (await stranger.open("/admin")).form("Sign in");
  const body = new URLSearchParams({ ...hidden, intent: "suspend" });
  expect(menu).toHaveLength(12);
  for (const path of [...menu, ...details.map((detail) => `/admin/${detail}`)]) {
    for (const init of [{ method: "GET" }, { method: "POST", body }]) {
      const page = await stranger.open(path, init);
      expect(await page.text("h1"), path).toBe("Sign in");
      expect(page.status).toBe(init.method === "GET" && path === "/admin" ? 200 : 401);
    }
  }
  expect(await snapshot(server)).toEqual(before);
});

test("signing in leads back to the page that was asked for", async () => {
  const { operator } = await startDashboard("/admin/reports?show=resolved");
  expect(await operator.page.text(".tabs [aria-current]")).toBe("Resolved");
  expect((await operator.open("/admin/nothing")).status).toBe(404);
  expect(await (await operator.open("/admin/")).text("h1")).toBe("Overview");
});

test("a session ends with a week, with a new token, and with signing out", async () => {
  const { server, operator } = await startDashboard();
  advanceClock(7 * DAY - 60_000);
  expect(await isSignedIn(operator)).toBe(true);
  advanceClock(60_000);
  expect(await isSignedIn(operator)).toBe(false);

  const leaving = await signedIn(server);
  const kept = leaving.cookies.get("fedge-admin");
  await leaving.press("Sign out");
  leaving.cookies.set("fedge-admin", kept);
  expect(await isSignedIn(leaving)).toBe(false);
  expect(await server.rows("SELECT * FROM settings WHERE name GLOB 'session:*'")).toEqual([]);

  const last = await signedIn(server);
  server.restart({ ADMIN_TOKEN: "another-token" });
  expect(await isSignedIn(last)).toBe(false);
});

test("wrong tokens are refused, and then slowed down, in any isolate", async () => {
  const server = await startServer();
  const operator = new Operator(server);
  await operator.open("/admin");
  for (let tries = 0; tries < 5; tries++) {
    const page = await operator.press("Sign in", { token: "a-wrong-guess" });
    expect([page.status, await page.text(".field-error")]).toEqual([
      401,
      "That is not the admin token.",
    ]);
    expect(page.html).not.toContain("a-wrong-guess");
  }
  server.restart();
  const slowed = await operator.press("Sign in", { token: ADMIN_TOKEN });
  expect(slowed.status).toBe(429);
  advanceClock(Number(slowed.headers.get("Retry-After")) * 1000);
  await operator.press("Sign in", { token: ADMIN_TOKEN });
  expect(await isSignedIn(operator)).toBe(true);
});

test("another site's form cannot use up the guesses", async () => {
  const server = await startServer();
  expect((await postToken(server, "guess", { Origin: "https://other.example" })).status).toBe(403);
  expect(await server.rows("SELECT * FROM guesses")).toEqual([]);
});

test("without ADMIN_TOKEN the dashboard is closed, and says how to open it", async () => {
  const server = await startServer({ vars: { ADMIN_TOKEN: undefined } });
  const page = await new Operator(server).open("/admin");
  expect(await page.text()).toContain("wrangler secret put ADMIN_TOKEN");
  expect((await postToken(server, "")).status).toBe(401);
});

test.each([
  ["without its token", { form_token: "" }, {}],
  ["with another token", { form_token: "x".repeat(43) }, {}],
  ["from another site", {}, { Origin: "https://other.example" }],
])("a form %s is refused, and not filled in", async (_, fields, headers) => {
  const { server, operator } = await startDashboard("/admin/blocks");
  const page = await operator.press("Block", { domain: "forged.example", ...fields }, headers);
  expect(page.status).toBe(403);
  expect(await page.text("[role=alert]")).toContain("did not come from this site");
  expect(page.html).not.toContain("forged.example");
  expect((await server.admin.get("/blocks")).items).toEqual([]);
});

test("a form that the page does not have is refused with the cause", async () => {
  const { operator } = await startDashboard("/admin/blocks");
  const page = await operator.press("Block", { intent: "constructor" });
  expect([page.status, await page.text("[role=alert]")]).toEqual([
    400,
    "This page has no such form. Load it again.",
  ]);
});
