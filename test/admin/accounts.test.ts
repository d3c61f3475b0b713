import { expect, test } from "vitest";
import { png } from "../support/sample-media.ts";
import { Client, form, startScene, startServer } from "../support/server/index.ts";

test("the admin API needs its token, and is closed without one", async () => {
  const { server, alice } = await startScene();
  for (const token of [null, "wrong", alice.token]) {
    expect((await new Client(server, token).refusal("GET", "/api/admin/accounts")).status).toBe(
      401,
    );
  }
  server.restart({ ADMIN_TOKEN: " " });
  expect(await new Client(server, " ").refusal("GET", "/api/admin/accounts")).toEqual({
    status: 401,
    error: expect.stringContaining("ADMIN_TOKEN is not set"),
  });
});

test("a name is given out once, whatever its case, even to requests that race", async () => {
  const server = await startServer();
  const names = ["Alice", "alice", "ALICE"];
  const responses = await Promise.all(
    names.map((username) => server.admin.request("POST", "/accounts", { username })),
  );
  expect(responses.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
  expect((await server.admin.get("/accounts")).items).toHaveLength(1);
  expect(await server.rows("SELECT owner FROM signing_keys")).toHaveLength(1);
});

test("a bad value is refused with its field's name", async () => {
  const server = await startServer();
  const bodies = [
    ["username", {}],
    ...["", "a b", "a/b", "a.atom", "é", "-a", "x".repeat(31), 7].map((username) => [
      "username",
      { username },
    ]),
    ["type", { username: "a", type: "Robot" }],
    ["locked", { username: "a", locked: "yes" }],
    ["password", { username: "a", password: "short" }],
    ["display_name", { username: "a", display_name: "x".repeat(101) }],
  ];
  for (const [field, body] of bodies) {
    expect(await server.admin.refusal("POST", "/accounts", body)).toEqual({
      status: 422,
      error: expect.stringContaining(field),
    });
  }
  expect((await server.admin.refusal("POST", "/accounts", "{")).status).toBe(400);
  expect(await server.admin.get("/accounts")).toEqual({ items: [], next: null });
});

test("accounts are listed, changed and given further tokens", async () => {
  const { server, alice } = await startScene({}, { note: "Typed <text>" });
  await server.createAccount("second");
  const first = await server.admin.get("/accounts?limit=1");
  expect([first.items[0].username, (await server.admin.get(first.next)).items]).toMatchObject([
    "second",
    [{ username: "alice", note: "Typed <text>", handle: "@alice@fedge.example", suspended: false }],
  ]);
  expect(
    await server.admin.patch("/accounts/ALICE", { display_name: "A", locked: true }),
  ).toMatchObject({
    display_name: "A",
    locked: true,
    note: "Typed <text>",
  });
  const { token } = await server.admin.post("/accounts/alice/tokens");
  expect((await new Client(server, token).get("/api/v1/accounts/verify_credentials")).id).toBe(
    alice.id,
  );
  expect(JSON.stringify(await server.rows("SELECT * FROM tokens"))).not.toContain(token);
  expect((await server.admin.refusal("PATCH", "/accounts/nobody", {})).status).toBe(404);
});

test("a suspended account tells its followers, is hidden and cannot post, until it is restored", async () => {
  const { server, peer, alice, bob } = await startScene();
  await alice.followedBy(bob);
  const upload = await alice.upload(png());
  const { uri } = await alice.publish("Hello", { media_ids: [upload.id] });
  const profile = form({ display_name: "Rude words", avatar: png() });
  const { avatar } = await alice.patch("/api/v1/accounts/update_credentials", profile);
  const statuses = () =>
    Promise.all([uri, upload.url, avatar].map(async (url) => (await server.fetch(url)).status));
  await server.admin.patch("/accounts/alice", { suspended: true, memorial: true });
  expect(peer.receivedOfType("Update")).toMatchObject([
    { object: { name: "Rude words" } },
    { object: { name: "alice", suspended: true, memorial: true } },
  ]);
  expect(await statuses()).toEqual([404, 404, 404]);
  expect((await alice.refusal("POST", "/api/v1/statuses", { status: "Again" })).status).toBe(403);
  await server.admin.patch("/accounts/alice", { suspended: false });
  expect(await statuses()).toEqual([200, 200, 200]);
  expect((await server.document(alice.uri)).suspended).toBe(false);
});

test("an emoji needs a free, plain name and an image", async () => {
  const server = await startServer();
  const add = async (shortcode, image) =>
    (await server.admin.request("POST", "/emojis", form({ shortcode, image }))).status;
  expect(await add("wave", png())).toBe(201);
  expect(await add("wave", png())).toBe(409);
  expect(await add('"><b>', png())).toBe(422);
  expect(await add("page", new TextEncoder().encode("<svg onload=alert(1)>"))).toBe(422);
  const [{ url }] = (await server.admin.get("/emojis")).items;
  await server.admin.delete("/emojis/wave");
  expect((await server.fetch(url)).status).toBe(404);
});
