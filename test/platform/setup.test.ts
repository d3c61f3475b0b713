import { expect, test } from "vitest";
import { startScene, startServer } from "../support/server/index.ts";

async function health(server) {
  const response = await server.fetch("/health");
  return { status: response.status, ...(await response.json()) };
}

test("a new server migrates itself, once, even when several isolates start together", async () => {
  const server = await startServer();
  const starts = Array.from({ length: 5 }, () => {
    server.restart();
    return server.fetch("/nodeinfo/2.1");
  });
  expect((await Promise.all(starts)).map(({ status }) => status)).toEqual([
    200, 200, 200, 200, 200,
  ]);
  expect((await server.rows("SELECT name FROM d1_migrations ORDER BY id"))[0]).toEqual({
    name: "0001_core.sql",
  });
  expect(await health(server)).toEqual({ status: 200, ok: true, problems: [] });
});

test("a migration that fails leaves nothing behind, and is tried again", async () => {
  const server = await startServer();
  server.mayLogErrors = true;
  await server.db.prepare("CREATE TABLE emojis (clash)").run();
  expect((await server.fetch("/nodeinfo/2.1")).status).toBe(503);
  expect(await health(server)).toMatchObject({
    status: 503,
    problems: [expect.stringContaining("DB")],
  });
  expect(await server.rows("SELECT name FROM sqlite_master WHERE name = 'actors'")).toEqual([]);
  await server.db.prepare("DROP TABLE emojis").run();
  expect((await server.fetch("/nodeinfo/2.1")).status).toBe(200);
});

test("a missing binding or a bad variable is named by /health and by a 500", async () => {
  const server = await startServer();
  server.mayLogErrors = true;
  const bad = {
    DB: undefined,
    KV: undefined,
    QUEUE: "text",
    DEAD_LETTERS: undefined,
    ORIGIN: "https://example.com/path",
    HANDLE_HOST: "https://example.com",
    RELAY: "yes",
    NOTIFY: "closed",
    NOTIFY_STRICT: "maybe",
    AUTHORIZED_FETCH: "2",
    RETRY_SCHEDULE: "1s,soon",
    DELIVERY_BATCH: "0",
    RETENTION_DAYS: "-1",
    LOG_LEVEL: "loud",
    TRACE: "all",
    OTEL_EXPORTER_OTLP_ENDPOINT: "collector:4318",
    ALLOW_PRIVATE_ADDRESSES: "some",
  };
  server.restart(bad);
  const { status, ok, problems } = await health(server);
  const response = await server.fetch("/actor");
  expect([status, ok, response.status]).toEqual([503, false, 500]);
  expect(problems.map((problem) => problem.split(" ")[2]).sort()).toEqual(Object.keys(bad).sort());
  expect((await response.json()).error).toBe(problems.join(" "));

  const page = await server.fetch("/admin", { headers: { Accept: "text/html" } });
  expect([page.status, page.headers.get("Content-Type")]).toEqual([
    500,
    expect.stringContaining("text/html"),
  ]);
  expect(await page.text()).toContain("RELAY");
});

test("spaces, letter case and TOML's own types do not matter in a variable", async () => {
  const vars = {
    ORIGIN: " HTTPS://Fedge.Example/ ",
    RELAY: " Open",
    TRACE: false,
    DELIVERY_BATCH: 25,
    LOG_LEVEL: "INFO ",
  };
  const { server, alice } = await startScene({ vars });
  expect(alice.uri).toBe("https://fedge.example/users/alice");
  expect(await health(server)).toMatchObject({ ok: true });
});

test("the origin is pinned by the first account, and /health names one that differs", async () => {
  const { server, alice } = await startScene();
  expect((await server.document("https://alias.example/users/alice")).id).toBe(alice.uri);
  server.restart({ ORIGIN: "https://moved.example" });
  expect(await health(server)).toMatchObject({
    status: 503,
    problems: [
      expect.stringMatching(/ORIGIN is https:\/\/moved\.example.*https:\/\/fedge\.example/),
    ],
  });
  expect((await server.createAccount("second")).uri).toBe("https://fedge.example/users/second");
});

test("on workers.dev no account is made until ORIGIN is set", async () => {
  const server = await startServer({ origin: "https://fedge.team.workers.dev" });
  expect(await server.admin.refusal("POST", "/accounts", { username: "alice" })).toEqual({
    status: 422,
    error: expect.stringContaining("ORIGIN"),
  });
  server.restart({ ORIGIN: server.origin });
  expect((await server.createAccount("alice")).uri).toBe(`${server.origin}/users/alice`);
});
