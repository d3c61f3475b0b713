import { expect, inject, test } from "vitest";
import { definePattern, positiveInteger, required } from "../../src/validation/index.ts";
import { ADMIN_TOKEN, advanceClock, Client } from "../support/server/index.ts";
import { fresh, post, register, SENDER, startInbox } from "./support.ts";

const from = (address) => ({ "CF-Connecting-IP": address });
const OTHER = "https://other.example";

test("the inbox is announced at the root only while it is on", async () => {
  const server = await startInbox();
  const link = `<${server.origin}/notify/inbox>; rel="http://www.w3.org/ns/ldp#inbox"`;
  for (const method of ["GET", "HEAD"]) {
    expect((await server.fetch("/", { method })).headers.get("Link")).toContain(link);
  }
  for (const method of ["OPTIONS", "GET"]) {
    const { headers } = await server.fetch("/notify/inbox", { method });
    expect(headers.get("Accept-Post")).toContain("application/ld+json");
  }

  server.restart({ NOTIFY: "off" });
  expect((await server.fetch("/")).headers.get("Link") ?? "").not.toContain("ldp#inbox");
  for (const method of ["GET", "POST", "OPTIONS"]) {
    expect((await server.fetch("/notify/inbox", { method })).status).toBe(404);
  }
  expect((await server.fetch("/notify/inbox/1")).status).toBe(404);
});

test("a notification is read back as it was sent, with its warnings beside it", async () => {
  const server = await startInbox();
  const service = await register(server);
  const text = JSON.stringify(
    fresh("request-review", { "object.type": "sorg:AboutPage" }),
    null,
    3,
  );
  const { status, location } = await post(service, `\uFEFF${text}`);
  expect(status).toBe(201);

  const response = await service.request("GET", location);
  expect(response.headers.get("Content-Type")).toBe("application/ld+json");
  expect(await response.text()).toBe(text);
  const described = await service.get(
    /<(.+)>; rel="describedby"/.exec(response.headers.get("Link"))[1],
  );
  expect(described).toMatchObject({ pattern: "request-review", state: "requested" });
  expect(described.warnings.object.nested.type.errors).toHaveLength(1);
});

test("a repeat has the same Location, however it is spelled or timed, and other content clashes", async () => {
  const server = await startInbox();
  const service = await register(server);
  const document = fresh("request-review");
  const twins = await Promise.all([post(service, document), post(service, document)]);
  const reordered = await post(service, Object.fromEntries(Object.entries(document).reverse()));
  for (const again of [twins[1], reordered]) {
    expect(again).toMatchObject({ status: 201, location: twins[0].location });
  }
  expect((await post(service, { ...document, summary: "Changed" })).status).toBe(409);
  expect((await service.get("/notify/inbox")).contains).toEqual([twins[0].location]);
});

test("nobody can use up a service's id before it does", async () => {
  const server = await startInbox({ NOTIFY: "open" });
  const [service, other] = [await register(server), await register(server, OTHER)];
  const document = fresh("request-review");
  const answers = [
    await post(server.stranger, { ...document, summary: "First" }),
    await post(other, fresh("request-review", { id: document.id, "origin.id": OTHER })),
    await post(service, document),
  ];
  expect(answers.map(({ status }) => status)).toEqual([201, 201, 201]);
  expect(await service.get(answers[2].location)).toEqual(document);
});

test("a registered inbox wants a service's token or address, and that service as the origin", async () => {
  const server = await startInbox();
  const service = await register(server, SENDER, { ip_ranges: ["192.0.2.0/25", "2001:db8::/32"] });
  await register(server, OTHER, { ip_ranges: ["192.0.2.7"] });
  const statusOf = async (client, changes, headers?) =>
    (await post(client, fresh("accept", changes), headers)).status;

  expect(await statusOf(server.stranger, {})).toBe(401);
  expect(await statusOf(new Client(server, "wrong"), {})).toBe(401);
  expect(await statusOf(server.stranger, {}, from("192.0.2.128"))).toBe(401);
  expect(await statusOf(server.stranger, {}, from("192.0.2.7"))).toBe(201);
  expect(await statusOf(server.stranger, {}, from("2001:db8:1::5"))).toBe(201);
  expect(await statusOf(server.stranger, { "origin.id": OTHER }, from("192.0.2.7"))).toBe(201);
  expect(await statusOf(server.stranger, { "origin.id": OTHER }, from("192.0.2.8"))).toBe(403);
  expect(await statusOf(service, { "origin.id": OTHER })).toBe(403);
  expect(await statusOf(service, { "origin.id": `${SENDER}/` })).toBe(201);

  await server.admin.delete(`/notify/services/${service.key}`);
  expect(await statusOf(service, {})).toBe(401);
});

test("the admin reads everything, page by page, and a service only its own", async () => {
  const server = await startInbox({ NOTIFY: "open" });
  const [service, other] = [await register(server), await register(server, OTHER)];
  const locations = [];
  for (const client of [service, server.stranger, service]) {
    locations.unshift((await post(client, fresh("accept"))).location);
  }
  const admin = new Client(server, ADMIN_TOKEN);
  const first = await admin.get("/notify/inbox?limit=2");
  const second = await admin.get(first.next);
  expect(first).toMatchObject({
    "@context": "http://www.w3.org/ns/ldp",
    "@id": `${server.origin}/notify/inbox`,
  });
  expect([...first.contains, ...second.contains]).toEqual(locations);
  expect(second.next).toBeUndefined();
  expect((await service.get("/notify/inbox")).contains).toEqual([locations[0], locations[2]]);
  expect((await other.get("/notify/inbox")).contains).toEqual([]);

  for (const url of [locations[0], `${locations[0]}/status`]) {
    expect((await admin.request("GET", url)).status).toBe(200);
    expect((await other.request("GET", url)).status).toBe(404);
    expect((await server.fetch(url)).status).toBe(401);
  }
  expect((await server.fetch("/notify/inbox")).status).toBe(401);
});

test("what cannot be taken is refused with its cause, and nothing is stored", async () => {
  const server = await startInbox({ NOTIFY: "open" });
  const refusal = (document, headers?) => post(server.stranger, document, headers);
  const broken = await refusal(fresh("accept", { id: "123", target: undefined }));
  expect(broken.status).toBe(400);
  expect(Object.keys(broken.body.errors)).toEqual(["id", "target"]);
  expect(await refusal("{,}")).toMatchObject({
    status: 400,
    body: { position: 1, errors: { $: {} } },
  });
  expect((await refusal(fresh("accept"), { "Content-Type": "text/turtle" })).status).toBe(415);
  expect((await refusal(fresh("accept", { summary: "x".repeat(2 ** 20) }))).status).toBe(413);
  expect(
    (await refusal(fresh("accept", { id: `urn:x:${"x".repeat(3000)}` }))).body.error,
  ).toContain("2048");
  const origin = { id: `https://${"a.".repeat(400_000)}example` };
  expect((await post(server.stranger, fresh("accept", { origin }))).body.error).toContain("2048");
  await server.rows("INSERT INTO domain_blocks (domain, created_at) VALUES ('sender.example', 0)");
  expect((await refusal(fresh("accept"))).status).toBe(403);
  expect(await server.rows("SELECT id FROM notify_messages")).toEqual([]);
});

test("a strict inbox refuses what a tolerant one warns of, by custom patterns too", async () => {
  const patterns = [
    definePattern({
      name: "expiring",
      extends: "accept",
      fields: { ttl: required(positiveInteger) },
    }),
  ];
  const server = await startInbox({ NOTIFY: "open" }, { patterns });
  const send = (ttl, type) =>
    post(server.stranger, fresh("accept", { ttl }), { "Content-Type": type });
  expect(await send(0, "Application/JSON; charset=utf-8")).toMatchObject({
    status: 201,
    body: { pattern: "expiring", warnings: { ttl: {} } },
  });
  server.restart({ NOTIFY_STRICT: "true" });
  expect(await send(0, "application/json")).toMatchObject({
    status: 400,
    body: { errors: { ttl: {} } },
  });
  expect((await send(5, 'application/ld+json; profile="x"')).status).toBe(201);
});

test("a stranger's address may post 300 times a minute, and a service's token more", {
  timeout: 60_000,
}, async () => {
  const server = await startInbox({ NOTIFY: "open" });
  const service = await register(server);
  for (let count = 0; count < 300; count++) await post(server.stranger, "", from("192.0.2.1"));
  const refused = await post(server.stranger, fresh("accept"), from("192.0.2.1"));
  expect(refused.status).toBe(429);
  expect(Number(refused.headers.get("Retry-After"))).toBeGreaterThan(0);
  expect((await post(service, fresh("accept"), from("192.0.2.1"))).status).toBe(201);
  expect((await post(server.stranger, fresh("accept"), from("192.0.2.2"))).status).toBe(201);
  advanceClock(60_000);
  expect((await post(server.stranger, fresh("accept"), from("192.0.2.1"))).status).toBe(201);
});

test("a registration is checked, and its secrets are never shown again", async () => {
  const server = await startInbox();
  const { token } = await register(server, SENDER, { send_token: "theirs" });
  const good = { id: OTHER, inbox: `${OTHER}/in` };
  for (const [field, value] of Object.entries({
    id: "other",
    inbox: "mailto:a@other.example",
    ip_ranges: ["192.0.2.0/33"],
    announce_as: "nobody",
    send_token: "two\nlines",
  })) {
    expect(
      await server.admin.refusal("POST", "/notify/services", { ...good, [field]: value }),
    ).toEqual({
      status: 422,
      error: expect.stringContaining(field),
    });
  }
  expect(
    (await server.admin.refusal("POST", "/notify/services", { ...good, id: `${SENDER}/` })).status,
  ).toBe(409);
  expect((await server.admin.refusal("DELETE", "/notify/services/1")).status).toBe(404);
  const { items } = await server.admin.get("/notify/services");
  expect(items).toMatchObject([{ id: SENDER, has_send_token: true }]);
  expect(JSON.stringify(items)).not.toContain("theirs");
  expect(JSON.stringify(await server.rows("SELECT * FROM notify_services"))).not.toContain(token);
});

test("every notification of the corpus gets its verdict", { timeout: 120_000 }, async ({
  skip,
}) => {
  const corpus = inject("corpus");
  if (!corpus) return skip("FEDGE_CORPUS is not set");
  const server = await startInbox({ NOTIFY: "open" });
  for (const [column, vars] of [
    ["inbox", {}],
    ["strict", { NOTIFY_STRICT: "true" }],
  ] as const) {
    server.restart(vars);
    for (const entry of JSON.parse(corpus["notify/manifest.json"])) {
      const { status } = await post(server.stranger, corpus[`notify/${entry.file}`]);
      expect(status, `${column} ${entry.file}`).toBe(entry[column] ? 201 : 400);
      await server.rows("DELETE FROM notify_messages");
    }
  }
});
