import { expect, test } from "vitest";
import { ADMIN_TOKEN, mention, settle, startScene, startServer } from "../support/server/index.ts";

const infoLines = (server) => server.logs.filter(({ level }) => level === "info");

test("each of 200 overlapping requests writes its own line, under its own id", async () => {
  const { server, alice } = await startScene();
  server.logs.length = 0;
  const paths = ["/users/alice", "/nodeinfo/2.1", "/api/v1/timelines/home", "/nowhere"];
  const ids = Array.from({ length: 200 }, (_, index) => `request-${index}`);
  const responses = await Promise.all(
    ids.map((id, index) =>
      alice.request("GET", paths[index % 4], undefined, { "X-Request-Id": id }),
    ),
  );
  expect(responses.map(({ headers }) => headers.get("X-Request-Id"))).toEqual(ids);
  expect(server.logs).toHaveLength(200);
  const lines = new Map(server.logs.map((line) => [line.request_id, line]));
  expect(ids.map((id) => lines.get(id))).toMatchObject(
    responses.map(({ status }, index) => ({ level: "info", path: paths[index % 4], status })),
  );
});

test("the request id comes from traceparent, or is new, and never from a header that could forge a line", async () => {
  const server = await startServer();
  const idFor = async (headers) =>
    (await server.fetch("/health", { headers })).headers.get("X-Request-Id");
  expect(await idFor({ traceparent: `00-${"ab".repeat(16)}-${"cd".repeat(8)}-01` })).toBe(
    "ab".repeat(16),
  );
  expect(await idFor({ "X-Request-Id": '"},{"level":"error' })).toMatch(/^[\da-f-]{36}$/);
  expect(await idFor({})).not.toBe(await idFor({}));
});

test("the request id travels through the queue", async () => {
  const { server, alice, bob } = await startScene();
  await alice.followedBy(bob);
  await alice.post("/api/v1/statuses", { status: "Hello" }, { "X-Request-Id": "the-post" });
  const lines = infoLines(server).filter(({ request_id }) => request_id === "the-post");
  expect(lines.map(({ message, kind }) => kind ?? message).sort()).toEqual([
    "deliver",
    "fan-out",
    "request",
  ]);
});

test("no token, key, password or private post is logged, even at the lowest level and on errors", async () => {
  const { server, peer, alice, bob } = await startScene(
    { vars: { LOG_LEVEL: "trace" } },
    { password: "a long password" },
  );
  server.mayLogErrors = true;
  const secretNote = () =>
    bob.activity(
      "Create",
      bob.note({ ...mention(alice), to: [alice.uri], content: "inbound whisper" }),
    );
  await server.receive(bob, secretNote());
  await server.fetch(
    await bob.request(
      server.inbox,
      { ...(await bob.ldSign(secretNote())), id: "https://peer.example/x" },
      { scheme: "none" },
    ),
  );
  peer.route(bob.inbox, async (request) => new Response(await request.text(), { status: 500 }));
  await alice.publish(`@${bob.handle} outbound whisper`, { visibility: "direct" });
  await server.fetch(`/api/v1/timelines/home?access_token=${alice.token}`);
  server.faults.db = (statements) => statements.some((sql) => sql.includes("INSERT INTO posts"));
  await alice.request("POST", "/api/v1/statuses", {
    status: "failed whisper",
    visibility: "direct",
  });
  await server.fetch(await bob.request(server.inbox, secretNote()));
  await settle();

  const output = server.output.join("\n");
  const [keys] = await server.rows("SELECT * FROM signing_keys");
  expect(server.logs.map(({ level }) => level)).toEqual(
    expect.arrayContaining(["debug", "warning", "error"]),
  );
  for (const secret of [
    "whisper",
    "a long password",
    alice.token,
    ADMIN_TOKEN,
    keys.rsa_private.slice(100, 140),
  ]) {
    expect(output).not.toContain(secret);
  }
});

test("debug lines are written only by an invocation that hits an error", async () => {
  const { server, alice, bob } = await startScene();
  server.mayLogErrors = true;
  await alice.followedBy(bob);
  const levelsOfNext = async () => {
    server.logs.length = 0;
    await server.fetch(await bob.request(server.inbox, bob.activity("Create", bob.note())));
    return [...new Set(server.logs.map(({ level }) => level))];
  };
  expect(await levelsOfNext()).toEqual(["info"]);
  server.faults.db = (statements) => statements.some((sql) => sql.includes("INSERT INTO posts"));
  expect(await levelsOfNext()).toEqual(["debug", "error", "info"]);
  server.restart({ LOG_LEVEL: "fatal" });
  expect(await levelsOfNext()).toEqual([]);
});
