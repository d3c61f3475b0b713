import { expect, test } from "vitest";
import {
  advanceClock,
  mention,
  seedFollowers,
  serveCrowd,
  startScene,
  world,
} from "../support/server/index.ts";

const DAY = 86_400_000;
const TRACED = { vars: { TRACE: "true" } };
const COLLECTOR = "https://collector.example";

const activities = async (server) => (await server.admin.get("/activities")).items;

function startCollector(answer = () => Response.json({})) {
  const exports = [];
  world().hosts.set("collector.example", async (request) => {
    exports.push({ url: request.url, headers: request.headers, body: await request.json() });
    return answer();
  });
  return exports;
}

test("one trace runs from the request through the queue to each delivery, and the log names it", async () => {
  const { server, alice } = await startScene(TRACED);
  await seedFollowers(server, alice, 8);
  serveCrowd((host) => host === 7 && new Response(null, { status: 403 }));
  const status = await alice.post(
    "/api/v1/statuses",
    { status: "Hello" },
    { "X-Request-Id": "the-post" },
  );

  const [outbound] = await activities(server);
  expect(outbound).toMatchObject({
    direction: "outbound",
    actor: alice.uri,
    activity: { object: { id: status.uri, content: "<p>Hello</p>" } },
  });
  const { spans } = await server.admin.get(`/traces/${outbound.trace_id}`);
  const lineage = (span) =>
    span ? [...lineage(spans.find(({ id }) => id === span.parent_id)), span.name] : [];
  expect(spans.filter(({ name }) => name === "delivery").map(lineage)).toEqual(
    Array(8).fill(["POST /api/v1/statuses", "task fan-out", "task deliver", "delivery"]),
  );
  expect(lineage(spans.find(({ scope }) => scope === "@fedify/fedify"))).toEqual([
    "POST /api/v1/statuses",
    "task fan-out",
    "ld_signatures.sign",
  ]);
  expect(spans.filter(({ error }) => error)).toMatchObject([
    { error: "HTTP 403", attributes: { "fedge.inbox": "https://s7.crowd.example/inbox" } },
  ]);
  const lines = server.logs.filter(({ request_id }) => request_id === "the-post");
  expect(new Set(lines.map(({ trace_id }) => trace_id))).toEqual(new Set([outbound.trace_id]));
});

test("an inbound activity is kept with the signatures that were checked, and why one failed", async () => {
  const { server, peer, bob } = await startScene(TRACED);
  const other = await peer.actor("other");
  const create = () => bob.activity("Create", bob.note());
  const last = async (actor, activity, options?) => {
    await server.fetch(await actor.request(server.inbox, activity, options));
    return (await activities(server))[0];
  };

  const taken = create();
  const kept = await last(bob, taken);
  expect(kept).toMatchObject({
    direction: "inbound",
    actor: bob.id,
    status: 202,
    activity: taken,
    signatures: [{ mechanism: "draft-cavage", key_id: bob.keyId, verified: true }],
  });
  expect(
    (await server.admin.get(`/traces/${kept.trace_id}`)).spans.map(({ name }) => name),
  ).toContain("http_signatures.verify");
  expect((await last(other, await bob.ldSign(create()))).signatures).toMatchObject([
    {
      mechanism: "draft-cavage",
      verified: false,
      reason: expect.stringContaining("not one of the actor's"),
    },
    { mechanism: "ld-signature", verified: true },
  ]);
  for (const [options, reason] of [
    [{ key: other }, "does not match"],
    [{ date: new Date(Date.now() - DAY) }, "stale"],
  ]) {
    expect(await last(bob, create(), options)).toMatchObject({
      status: 401,
      error: expect.stringContaining(reason),
      signatures: [{ verified: false, reason: expect.stringContaining(reason) }],
    });
  }
});

test("a flood of what cannot be verified is kept only in part, and shuts out nothing else", async () => {
  const { server, peer, bob } = await startScene(TRACED);
  const gone = await peer.actor("gone");
  peer.route(gone.id, () => new Response(null, { status: 410 }));
  const long = bob.activity("Create", bob.note({ content: "x".repeat(20_000) }));
  for (let sent = 0; sent < 31; sent++) {
    await server.fetch(await bob.request(server.inbox, long, { scheme: "none" }));
  }
  await server.receive(gone, gone.activity("Delete", gone.id));
  await server.receive(bob, long);

  const kept = (await activities(server)).map(({ status, activity }) => [
    status,
    activity.object.content?.length,
  ]);
  expect(kept).toEqual([[202, 20_000], ...Array(30).fill([401, undefined])]);
});

test("what is not public is neither kept nor exported, and neither is a token", async () => {
  const exports = startCollector();
  const { server, peer, alice, bob } = await startScene({
    vars: { TRACE: "true", OTEL_EXPORTER_OTLP_ENDPOINT: COLLECTOR },
  });
  await alice.followedBy(bob);
  const secret = {
    content: "whisper",
    summary: "whisper",
    contentMap: { en: "whisper" },
    attachment: [{ name: "whisper" }],
  };
  const direct = () => bob.note({ ...secret, ...mention(alice), to: [alice.uri] });
  await server.receive(bob, bob.activity("Create", direct()));
  await server.receive(bob, await bob.ldSign(bob.activity("Create", direct())), { scheme: "none" });
  await server.receive(bob, bob.activity("Update", direct(), { to: ["as:Public"] }));
  await server.fetch(
    await bob.request(server.inbox, bob.activity("Create", direct()), { scheme: "none" }),
  );
  peer.route(
    peer.sharedInbox,
    async (request) => new Response(await request.text(), { status: 400 }),
  );
  await alice.publish("whisper", { visibility: "private", spoiler_text: "whisper" });

  const kept = [
    await server.rows("SELECT * FROM traces"),
    await server.rows("SELECT * FROM traced_activities"),
  ];
  expect(
    (await activities(server)).filter(({ activity }) => activity.object?.type === "Note"),
  ).toHaveLength(5);
  expect(exports.length).toBeGreaterThan(5);
  for (const hidden of ["whisper", alice.token])
    expect(JSON.stringify([kept, exports])).not.toContain(hidden);
});

test("spans are exported as OTLP JSON, with the configured headers, and without TRACE nothing is kept", async () => {
  const { server, alice } = await startScene();
  const exports = startCollector();
  server.restart({
    OTEL_EXPORTER_OTLP_ENDPOINT: `${COLLECTOR}/`,
    OTEL_EXPORTER_OTLP_HEADERS: "Authorization=Bearer%20key",
  });
  await server.fetch(alice.uri, {
    headers: { traceparent: `00-${"ab".repeat(16)}-${"cd".repeat(8)}-01` },
  });
  const [{ url, headers, body }] = exports;
  expect([url, headers.get("Authorization")]).toEqual([`${COLLECTOR}/v1/traces`, "Bearer key"]);
  const { scopeSpans } = body.resourceSpans[0];
  expect(scopeSpans.map(({ scope }) => scope.name).sort()).toEqual(["@fedify/fedify", "fedge"]);
  expect(scopeSpans.find(({ scope }) => scope.name === "fedge").spans).toMatchObject([
    {
      traceId: "ab".repeat(16),
      parentSpanId: "cd".repeat(8),
      name: "GET /users/alice",
      kind: 2,
      startTimeUnixNano: expect.stringMatching(/^\d{19}$/),
      attributes: expect.arrayContaining([
        { key: "http.response.status_code", value: { intValue: "200" } },
      ]),
    },
  ]);
  await alice.publish("Hello");
  expect(await activities(server)).toEqual([]);
});

test("a dead collector fails no request, and is left alone for a while", async () => {
  const exports = startCollector(() => new Promise(() => {}));
  const { server, alice } = await startScene({ vars: { OTEL_EXPORTER_OTLP_ENDPOINT: COLLECTOR } });
  await alice.publish("Hello");
  expect(exports).toHaveLength(1);
  advanceClock(DAY);
  await server.document(alice.uri);
  expect(exports).toHaveLength(2);
});

test("with TRACE off, or for a plain read, no trace is written", async () => {
  const { server, alice, bob } = await startScene();
  await alice.followedBy(bob);
  expect(server.logs.filter(({ trace_id }) => trace_id)).toEqual([]);
  server.restart(TRACED.vars);
  await server.document(alice.uri);
  expect(
    server.costs
      .flatMap(({ statements }) => statements)
      .filter(({ sql }) => sql.includes("INTO trace")),
  ).toEqual([]);
  expect((await server.admin.refusal("GET", `/traces/${"ab".repeat(16)}`)).status).toBe(404);
});

test("traces and activities are kept for three days", async () => {
  const { server, alice, bob } = await startScene(TRACED);
  await alice.followedBy(bob);
  const [{ trace_id }] = await activities(server);
  const after = async (days) => {
    advanceClock(days * DAY);
    await server.cron();
    return [
      (await activities(server)).length,
      (await server.admin.request("GET", `/traces/${trace_id}`)).status,
    ];
  };
  expect(await after(2.9)).toEqual([2, 200]);
  expect(await after(0.2)).toEqual([0, 404]);
});
