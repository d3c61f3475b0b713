import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { advanceClock, Client, startServer } from "../support/server/index.ts";
import { CALLBACK, PASSWORD, registerApp, shownCode } from "./sign-in.ts";

const ME = "/api/v1/accounts/verify_credentials";
const ALICE = { username: "alice", password: PASSWORD };
const INVALID_GRANT = { status: 400, error: "invalid_grant" };

async function setUp(fields?) {
  const server = await startServer();
  const alice = await server.createAccount("alice", { password: PASSWORD });
  return { server, alice, app: await registerApp(server, fields) };
}

describe("the code flow", () => {
  test("gives a token for the account, whose posts name the app", async () => {
    const { server, app } = await setUp({ website: "https://wren.example" });
    const form = await app.open({ state: "a b&c" });
    const response = await form.submit({ ...ALICE, username: " @Alice@fedge.example " });
    const back = new URL(response.headers.get("Location"));
    expect(back.origin + back.pathname).toBe(CALLBACK);
    expect(back.searchParams.get("state")).toBe("a b&c");

    const token = await app.exchange({ code: back.searchParams.get("code") });
    expect(token).toMatchObject({
      token_type: "Bearer",
      scope: "read write follow push",
      created_at: expect.any(Number),
    });
    const client = new Client(server, token.access_token);
    expect(await client.get(ME)).toMatchObject({ acct: "alice", source: { privacy: "public" } });
    const { application } = await client.post("/api/v1/statuses", { status: "Hello" });
    expect(application).toEqual({ name: "Wren", website: "https://wren.example" });
  });

  test("keeps every form of redirect address as it was registered", async () => {
    const starts = {
      "icecubesapp://": "icecubesapp://?code=",
      "oauth2redirect://com.example.app/": "oauth2redirect://com.example.app/?code=",
      "https://elk.example/oauth/https%3A%2F%2Felk.example":
        "https://elk.example/oauth/https%3A%2F%2Felk.example?code=",
      "http://127.0.0.1:9/?a=b": "http://127.0.0.1:9/?a=b&code=",
      "https://app.example/雀": "https://app.example/%E9%9B%80?code=",
    };
    const { app } = await setUp({ redirect_uris: Object.keys(starts).join("\n") });
    for (const [redirect_uri, start] of Object.entries(starts)) {
      const location = (await (await app.open({ redirect_uri })).submit(ALICE)).headers.get(
        "Location",
      );
      expect(location.slice(0, -43)).toBe(start);
      expect((await app.exchange({ redirect_uri, code: location.slice(-43) })).status).toBe(200);
    }
  });

  test("shows an out-of-band code on a page that is not cached", async () => {
    const { app } = await setUp({ redirect_uris: ["urn:ietf:wg:oauth:2.0:oob"] });
    const response = await (await app.open()).submit(ALICE);
    expect(response.headers.get("Cache-Control")).toBe("no-store");
    expect((await app.exchange({ code: shownCode(await response.text()) })).status).toBe(200);
  });

  test("tells the app of a denial, and makes no code", async () => {
    const { server, app } = await setUp();
    const response = await (await app.open({ state: "s" })).submit({ ...ALICE, decision: "deny" });
    expect(response.headers.get("Location")).toBe(`${CALLBACK}?error=access_denied&state=s`);
    expect(await server.rows("SELECT * FROM oauth_codes")).toEqual([]);
  });

  test("shows a bad request to the person, and redirects nowhere", async () => {
    const { server, app } = await setUp({ scopes: "read" });
    for (const [params, cause] of [
      [{ client_id: "nobody" }, "client_id"],
      [{ redirect_uri: `${CALLBACK}/` }, "redirect_uri"],
      [{ response_type: "token" }, "response_type"],
      [{ scope: "read write" }, "scope write"],
      [{ code_challenge: "a".repeat(43), code_challenge_method: "plain" }, "S256"],
    ]) {
      const response = await server.fetch(app.url(params), { headers: { Accept: "text/html" } });
      expect([response.status, response.headers.get("Location")]).toEqual([400, null]);
      expect(await response.text()).toContain(cause);
    }
    const changed = await (await app.open()).submit({
      ...ALICE,
      redirect_uri: "https://other.example/",
    });
    expect(changed.status).toBe(400);
  });

  test("shows an app's name as text", async () => {
    const { app } = await setUp({ client_name: "<b>Wren</b>" });
    expect((await app.open()).html).toContain("&lt;b&gt;Wren");
  });

  test("refuses a forged form", async () => {
    const { app } = await setUp();
    const { submit } = await app.open();
    const forged = await Promise.all([
      submit(ALICE, { Cookie: "" }),
      submit({ ...ALICE, form_token: "" }),
      submit({ ...ALICE, form_token: "a".repeat(43) }),
      submit(ALICE, { Origin: "https://other.example" }),
    ]);
    expect(forged.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
    expect((await submit(ALICE, { Origin: "https://fedge.example" })).status).toBe(302);
  });

  test("lets in no account that is unknown, without a password or suspended", async () => {
    const { server, app } = await setUp();
    await server.createAccount("bot");
    const { submit } = await app.open();
    const code = await app.code();
    await server.admin.patch("/accounts/alice", { suspended: true });
    expect((await submit({ ...ALICE, username: "nobody" })).status).toBe(401);
    expect((await submit({ username: "bot", password: "" })).status).toBe(401);
    expect((await submit(ALICE)).status).toBe(403);
    expect(await app.exchange({ code })).toMatchObject(INVALID_GRANT);
  });
});

describe("a code", () => {
  test("works once, even when sent several times at once", async () => {
    const { app } = await setUp();
    const code = await app.code();
    const answers = await Promise.all([1, 2, 3].map(() => app.exchange({ code })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 400, 400]);
  });

  test("needs its own app, secret and address, within ten minutes", async () => {
    const { server, app } = await setUp({ redirect_uris: [CALLBACK, `${CALLBACK}2`] });
    const code = await app.code();
    expect(await (await registerApp(server)).exchange({ code })).toMatchObject(INVALID_GRANT);
    expect(await app.exchange({ code, redirect_uri: `${CALLBACK}2` })).toMatchObject(INVALID_GRANT);
    expect(await app.exchange({ code, client_secret: "wrong" })).toMatchObject({
      status: 401,
      error: "invalid_client",
    });
    advanceClock(601_000);
    expect(await app.exchange({ code })).toMatchObject(INVALID_GRANT);
  });

  test("needs the verifier of its challenge, and takes none without one", async () => {
    const { app } = await setUp();
    const code_verifier = "v".repeat(50);
    const code_challenge = createHash("sha256").update(code_verifier).digest("base64url");
    const code = await app.code({ code_challenge, code_challenge_method: "S256" });
    expect(await app.exchange({ code })).toMatchObject(INVALID_GRANT);
    expect(await app.exchange({ code, code_verifier: code_challenge })).toMatchObject(
      INVALID_GRANT,
    );
    expect((await app.exchange({ code, code_verifier })).status).toBe(200);
    expect(await app.exchange({ code: await app.code(), code_verifier })).toMatchObject(
      INVALID_GRANT,
    );
  });
});

describe("wrong passwords", () => {
  const from = (address) => ({ "CF-Connecting-IP": address });
  const WRONG = { ...ALICE, password: "not the password" };

  test("are slowed down, however many come at once, and only for a while", async () => {
    const { app } = await setUp();
    const { submit } = await app.open();
    const answers = await Promise.all(
      Array.from({ length: 12 }, (_, n) => submit(WRONG, from(`2001:db8::${n}`))),
    );
    expect(answers.filter(({ status }) => status === 401)).toHaveLength(5);
    expect(answers.filter(({ status }) => status === 429)).toHaveLength(7);

    const sameNetwork = from("2001:db8:0:0:1:2:3:4");
    advanceClock(5000);
    expect((await submit(WRONG, sameNetwork)).status).toBe(401);
    const held = await submit(ALICE, sameNetwork);
    expect(held.status).toBe(429);
    expect(Number(held.headers.get("Retry-After"))).toBeGreaterThan(5);
    expect((await submit(ALICE, from("192.0.2.1"))).status).toBe(302);
    advanceClock(10_000);
    expect((await submit(ALICE, sameNetwork)).status).toBe(302);
  });

  test("from many networks hold up new ones for a minute at most, and known ones never", async () => {
    const { app } = await setUp();
    const { submit } = await app.open();
    await submit(ALICE, from("192.0.2.1"));
    for (let n = 0; n < 26; n++) {
      advanceClock(60_000);
      expect((await submit(WRONG, from(`198.51.100.${n}`))).status).toBe(401);
    }
    expect((await submit(WRONG, from("203.0.113.1"))).status).toBe(429);
    expect((await submit(ALICE, from("192.0.2.1"))).status).toBe(302);
    expect((await submit(ALICE, from("203.0.113.1"))).status).toBe(302);
  });
});

describe("a token", () => {
  test("is stored and logged only as a hash, as are codes, secrets and passwords", async () => {
    const { server, app } = await setUp();
    const secrets = [await app.token(), await app.code(), app.entity.client_secret, PASSWORD];
    const tables = ["tokens", "oauth_codes", "oauth_clients", "accounts", "guesses"];
    const kept = await Promise.all(tables.map((table) => server.rows(`SELECT * FROM ${table}`)));
    expect(JSON.stringify(kept)).toContain("pbkdf2-sha256$100000$");
    for (const secret of secrets)
      expect(JSON.stringify([kept, server.output])).not.toContain(secret);
  });

  test("can be revoked, by its own app alone", async () => {
    const { server, app } = await setUp();
    const token = await app.token();
    const client = new Client(server, token);
    expect((await (await registerApp(server)).call("/oauth/revoke", { token })).status).toBe(403);
    await client.get(ME);
    expect(await app.call("/oauth/revoke", { token })).toEqual({ status: 200 });
    expect(await app.call("/oauth/revoke", { token })).toEqual({ status: 200 });
    expect((await client.refusal("GET", ME)).status).toBe(401);
  });

  test("of the app itself sees what a stranger sees", async () => {
    const { server, app } = await setUp({ scopes: "read" });
    const { client_id, client_secret } = app.entity;
    const { access_token } = await app.exchange(
      { grant_type: "client_credentials", client_id: undefined, client_secret: undefined },
      { Authorization: `Basic ${btoa(`${client_id}:${client_secret}`)}` },
    );
    const client = new Client(server, access_token);
    expect(await client.get("/api/v1/apps/verify_credentials")).toMatchObject({ name: "Wren" });
    expect(await client.get("/api/v1/timelines/public")).toEqual([]);
    expect((await client.refusal("GET", ME)).status).toBe(401);
    expect((await app.exchange({ grant_type: "client_credentials", scope: "write" })).error).toBe(
      "invalid_scope",
    );
    expect((await app.exchange({ grant_type: "password" })).error).toBe("unsupported_grant_type");
  });

  test("opens the routes of its scopes and no others", async () => {
    const routes = {
      "read:accounts": ["GET accounts/verify_credentials", "GET preferences"],
      "read:blocks": ["GET blocks"],
      "read:bookmarks": ["GET bookmarks"],
      "read:favourites": ["GET favourites"],
      "read:filters": ["GET filters"],
      "read:follows": ["GET accounts/relationships", "GET follow_requests"],
      "read:lists": ["GET lists", "GET timelines/list/1"],
      "read:mutes": ["GET mutes"],
      "read:notifications": ["GET notifications"],
      "read:search": ["GET ../v2/search"],
      "read:statuses": ["GET timelines/home", "GET statuses/1", "GET conversations", "GET markers"],
      "write:accounts": ["PATCH accounts/update_credentials", "POST statuses/1/pin"],
      "write:blocks": ["POST accounts/1/block"],
      "write:bookmarks": ["POST statuses/1/bookmark"],
      "write:conversations": ["DELETE conversations/1"],
      "write:favourites": ["POST statuses/1/favourite"],
      "write:follows": ["POST accounts/1/follow"],
      "write:lists": ["POST lists", "DELETE lists/1/accounts"],
      "write:media": ["POST media"],
      "write:mutes": ["POST accounts/1/mute", "POST statuses/1/mute"],
      "write:notifications": ["POST notifications/clear"],
      "write:reports": ["POST reports"],
      "write:statuses": ["POST statuses", "DELETE statuses/1", "POST statuses/1/reblog"],
    };
    const under = (pattern) =>
      Object.keys(routes).flatMap((scope) => (pattern.test(scope) ? routes[scope] : []));
    const opened = {
      ...routes,
      read: under(/^read/),
      write: under(/^write/),
      follow: under(/:(follows|blocks|mutes)/),
      profile: ["GET accounts/verify_credentials"],
      push: [],
    };
    const { server, app } = await setUp();
    const client = new Client(server, await app.token({ scope: "read:lists" }));
    expect(await client.get("/api/v1/apps/verify_credentials")).toMatchObject({ name: "Wren" });
    for (const [scope, expected] of Object.entries(opened)) {
      await server.rows("UPDATE tokens SET scopes = ? WHERE client_id IS NOT NULL", scope);
      const allowed = [];
      for (const route of under(/./)) {
        const [method, path] = route.split(" ");
        if ((await client.request(method, `/api/v1/${path}`)).status !== 403) allowed.push(route);
      }
      expect(allowed, scope).toEqual(expected);
      const likers = await client.request("GET", "/api/v1/statuses/1/favourited_by");
      expect(likers.status !== 403, scope).toBe(/^read(:accounts|:statuses)?$/.test(scope));
    }
  });

  test("has the scopes that were consented to, not all that the app registered", async () => {
    const { server, app } = await setUp();
    const token = await app.exchange({
      code: await app.code({ scope: "read:lists" }),
      scope: "write",
    });
    expect(token.scope).toBe("read:lists");
    expect(
      await new Client(server, token.access_token).refusal("POST", "/api/v1/statuses"),
    ).toEqual({
      status: 403,
      error: "This action needs the scope write:statuses",
    });
  });
});

test("a bad registration is refused with its cause", async () => {
  const server = await startServer();
  for (const [field, value] of [
    ["client_name", " "],
    ["redirect_uris", ""],
    ["redirect_uris", "/callback"],
    ["redirect_uris", "JavaScript:alert(1)"],
    ["redirect_uris", "https://app.example/#part"],
    ["scopes", "read everything"],
    ["website", "javascript:alert(1)"],
  ]) {
    const body = { client_name: "Wren", redirect_uris: CALLBACK, [field]: value };
    expect(await server.stranger.refusal("POST", "/api/v1/apps", body)).toEqual({
      status: 422,
      error: expect.stringContaining(field),
    });
  }
  expect(await server.rows("SELECT * FROM oauth_clients")).toEqual([]);
});
