import { expect, test } from "vitest";
import { png } from "../support/sample-media.ts";
import { form, startScene } from "../support/server/index.ts";
import { community, ids, linkOf, walk } from "./support.ts";

test("JSON, a form, multipart and a query give the same post", async () => {
  const { alice } = await community("alice");
  const pairs = [
    ["status", "Tea\nor coffee?"],
    ["sensitive", "False"],
    ["poll[options][]", "Tea"],
    ["poll[options][]", "Coffee"],
    ["poll[multiple]", "1"],
    ["poll[expires_in]", "600"],
  ];
  const multipart = new FormData();
  for (const [index, [name, value]] of pairs.entries())
    multipart.append(name.replace("[]", `[${index}]`), value);
  const poll = { options: ["Tea", "Coffee"], multiple: true, expires_in: 600 };
  const json = { status: "Tea\nor coffee?", sensitive: "0", poll, media_ids: null, unknown: 1 };
  for (const status of [
    await alice.post("/api/v1/statuses", json),
    await alice.post("/api/v1/statuses/", new URLSearchParams(pairs)),
    await alice.post("/api/v1/statuses", multipart),
    await alice.post("/api/v1/statuses", {
      ...Object.fromEntries(pairs),
      "poll[options][]": poll.options,
    }),
    await alice.post(`/api/v1/statuses?${new URLSearchParams(pairs)}`, "", {
      "Content-Type": "application/json",
    }),
  ]) {
    expect(status).toMatchObject({
      content: "<p>Tea<br>or coffee?</p>",
      sensitive: false,
      poll: { multiple: true, options: [{ title: "Tea" }, { title: "Coffee" }] },
    });
  }
});

test("an id that is sent as a JSON number keeps all its digits", async () => {
  const { alice } = await community("alice");
  const { id } = await alice.publish("First");
  const body = `{"status": "Second", "in_reply_to_id": ${id}}`;
  const reply = await alice.post("/api/v1/statuses", body, { "Content-Type": "application/json" });
  expect(reply.in_reply_to_id).toBe(id);
});

test("a list is paged by exclusive bounds, and its links keep its filters", async () => {
  const { server, alice } = await community("alice");
  const all = [];
  for (let n = 0; n < 7; n++) all.unshift((await alice.publish(`#a ${n}`)).id);
  expect(all.toSorted()).toEqual(all.toSorted((a, b) => Number(BigInt(a) - BigInt(b))));
  for (const path of [
    "timelines/home",
    "timelines/public",
    "timelines/tag/A",
    `accounts/${alice.id}/statuses`,
  ]) {
    const page = async (query) => ids(await alice.get(`/api/v1/${path}?limit=2&${query}`));
    expect(ids(await walk(alice, `/api/v1/${path}?limit=3`))).toEqual(all);
    expect(await page(`since_id=${all[5]}`)).toEqual(all.slice(0, 2));
    expect(await page(`min_id=${all[5]}`)).toEqual(all.slice(3, 5));
    expect(await page(`max_id=${all[1]}&since_id=${all[3]}`)).toEqual([all[2]]);
    expect(await page("min_id=0")).toEqual(all.slice(5));
  }
  const url = `${server.origin}/api/v1/timelines/public?local=true&x=a%2Cb&limit=2`;
  expect((await alice.request("GET", url.replace("%2C", ","))).headers.get("Link")).toBe(
    `<${url}&max_id=${all[1]}>; rel="next", <${url}&min_id=${all[0]}>; rel="prev"`,
  );
  expect(
    linkOf(await alice.request("GET", "/api/v1/timelines/home?limit=999"), "next"),
  ).toBeUndefined();
});

test("web apps may call the API and read its links and errors, but not the admin's", async () => {
  const { server } = await community();
  const headers = {
    Origin: "https://app.example",
    "Access-Control-Request-Method": "PATCH",
    "Access-Control-Request-Headers": "authorization,idempotency-key",
  };
  const allowed = async (method, path, name = "Allow-Origin") =>
    (await server.fetch(path, { method, headers })).headers.get(`Access-Control-${name}`);
  for (const path of [
    "/api/v1/timelines/home",
    "/api/v2/nothing",
    "/oauth/token",
    "/oauth/revoke",
  ]) {
    expect((await server.fetch(path, { method: "OPTIONS", headers })).status).toBe(204);
    expect(await allowed("OPTIONS", path, "Allow-Methods")).toContain("PATCH");
    expect(await allowed("OPTIONS", path, "Allow-Headers")).toContain("idempotency-key");
    expect(await allowed("GET", path)).toBe("*");
    expect(await allowed("POST", path, "Expose-Headers")).toContain("Link");
  }
  expect(await allowed("GET", "/.well-known/oauth-authorization-server")).toBe("*");
  expect(await allowed("GET", "/api/admin/accounts")).toBeNull();
  expect(await allowed("GET", "/oauth/authorize")).toBeNull();
});

test("the instance advertises no more than it has", async () => {
  const { server } = await community("alice");
  const v1 = await server.stranger.get("/api/v1/instance/");
  const v2 = await server.stranger.get("/api/v2/instance/");
  expect(v1).toMatchObject({ uri: "fedge.example", version: v2.version, stats: { user_count: 1 } });
  expect(v2.version).toMatch(/^4\.2\.0 \(compatible; Fedge [\d.]+\)$/);
  expect([v1.urls, v2.configuration.urls, v2.configuration.vapid]).toEqual([{}, {}, undefined]);
  expect(v2).toMatchObject({
    domain: "fedge.example",
    api_versions: { mastodon: 1 },
    registrations: { enabled: false },
    contact: { email: "" },
    configuration: { statuses: { max_characters: 5000 }, polls: v1.configuration.polls },
  });
  const metadata = await server.stranger.get("/.well-known/oauth-authorization-server");
  expect(metadata).toMatchObject({
    token_endpoint: "https://fedge.example/oauth/token",
    code_challenge_methods_supported: ["S256"],
  });
});

test("what is missing lists as empty, and cannot be made", async () => {
  const { alice } = await community("alice");
  for (const path of [
    "v1/announcements",
    "v1/filters",
    "v2/filters",
    "v1/followed_tags",
    "v1/trends/tags",
    "v1/scheduled_statuses",
    "v1/instance/peers",
  ]) {
    expect(await alice.get(`/api/${path}`), path).toEqual([]);
  }
  for (const route of [
    "POST v2/filters",
    "POST v1/tags/a/follow",
    "GET v1/push/subscription",
    "POST v1/push/subscription",
    "GET v2/notifications",
    "GET v2/notifications/policy",
    "GET v1/streaming",
  ]) {
    const [method, path] = route.split(" ");
    expect(await alice.refusal(method, `/api/${path}`), route).toEqual({
      status: 404,
      error: expect.stringContaining("does not support"),
    });
  }
  const scheduled = { status: "Later", scheduled_at: "2099-01-01T00:00:00Z" };
  expect((await alice.refusal("POST", "/api/v1/statuses", scheduled)).status).toBe(422);
  expect(await alice.home()).toEqual([]);
  const hiding = (value) => [
    "PATCH",
    `/api/v1/accounts/update_credentials?hide_collections=${value}`,
  ];
  expect((await alice.refusal(...hiding(true))).status).toBe(422);
  expect(await alice.call(...hiding(false))).toMatchObject({ hide_collections: false });
});

test("a status and a boost of it have what strict apps need", async () => {
  const { alice, bob } = await community("alice", "bob");
  const media = await alice.upload(png(4, 3));
  const status = await alice.publish("#Hedges for @bob", { media_ids: [media.id] });
  const boost = await bob.post(`/api/v1/statuses/${status.id}/reblog`);
  const [text, count, yesNo, list] = [String, Number, Boolean, Array].map((type) =>
    expect.any(type),
  );
  const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
  const url = expect.stringMatching(/^https:/);
  for (const entity of [status, boost, boost.reblog]) {
    expect(entity).toMatchObject({
      id: expect.stringMatching(/^[1-9]\d{18}$/),
      account: {
        id: text,
        acct: text,
        note: text,
        url,
        avatar: url,
        avatar_static: url,
        header: url,
        created_at: time,
        fields: [],
        emojis: [],
        locked: false,
        bot: false,
      },
      created_at: time,
      edited_at: null,
      content: text,
      spoiler_text: "",
      visibility: "public",
      ...Object.fromEntries([
        ...["media_attachments", "mentions", "tags", "emojis"].map((key) => [key, list]),
        ...["replies_count", "reblogs_count", "favourites_count"].map((key) => [key, count]),
        ...["sensitive", "favourited", "reblogged", "bookmarked", "pinned", "muted"].map((key) => [
          key,
          yesNo,
        ]),
      ]),
    });
  }
  expect(boost.reblog).toMatchObject({
    reblogged: true,
    mentions: [{ id: bob.id, acct: "bob", username: "bob", url }],
    tags: [{ name: "hedges", url }],
    media_attachments: [{ type: "image", url, meta: { original: { width: 4, height: 3 } } }],
  });
});

test("a post that was stored is answered as a success, even if it cannot be read back", async () => {
  const { server, alice } = await community("alice");
  server.faults.db = (statements) => statements.some((sql) => sql.includes("AS bookmarked"));
  expect((await alice.publish("Hello")).content).toBe("<p>Hello</p>");
});

test("an edited post has a history, and a source for its author", async () => {
  const { alice, bob } = await community("alice", "bob");
  const path = `/api/v1/statuses/${(await alice.publish("One")).id}`;
  await alice.put(path, { status: "Two <3", spoiler_text: "Edit" });
  expect(await bob.get(`${path}/history`)).toMatchObject([
    { content: "<p>One</p>", spoiler_text: "", account: { acct: "alice" } },
    { content: "<p>Two &lt;3</p>", spoiler_text: "Edit" },
  ]);
  expect(await alice.get(`${path}/source`)).toMatchObject({ text: "Two <3", spoiler_text: "Edit" });
  expect((await bob.refusal("GET", `${path}/source`)).status).toBe(404);
  for (const method of ["PUT", "DELETE"])
    expect((await bob.refusal(method, path, { status: "Mine" })).status).toBe(404);
});

test("a post that nobody typed can be redrafted, with its mentions and its media", async () => {
  const { server, alice, bob } = await startScene();
  const upload = await alice.upload(png());
  const text = `@${bob.handle} 1 < 2\n\n#tea`;
  const { id, content } = await alice.publish(text, { media_ids: [upload.id] });
  await server.rows("UPDATE posts SET source = NULL");
  expect((await alice.get(`/api/v1/statuses/${id}/source`)).text).toBe(text);

  const deleted = await alice.delete(`/api/v1/statuses/${id}`);
  expect((await server.fetch(upload.url)).status).toBe(404);
  const again = await alice.publish(deleted.text, { media_ids: ids(deleted.media_attachments) });
  expect(again).toMatchObject({ content, media_attachments: [{ url: upload.url }] });
  expect((await server.fetch(upload.url, { method: "HEAD" })).status).toBe(200);
});

test("preferences are the defaults of a post, and a picture can be removed", async () => {
  const { alice } = await community("alice");
  const edit = form({ "source[privacy]": "unlisted", "source[sensitive]": "true", avatar: png() });
  expect((await alice.patch("/api/v1/accounts/update_credentials", edit)).avatar).not.toContain(
    "/assets/",
  );
  expect(await alice.get("/api/v1/preferences")).toMatchObject({
    "posting:default:visibility": "unlisted",
  });
  const unusable = { source: { language: "English, mostly" } };
  expect(
    (await alice.refusal("PATCH", "/api/v1/accounts/update_credentials", unusable)).status,
  ).toBe(422);
  expect(await alice.publish("Hello")).toMatchObject({ visibility: "unlisted", sensitive: true });
  expect((await alice.delete("/api/v1/profile/avatar")).avatar).toContain("/assets/avatar.png");
});

test("a file field that was left empty, as Phanpy sends it, changes no picture", async () => {
  const { alice } = await community("alice");
  const path = "/api/v1/accounts/update_credentials";
  const { avatar } = await alice.patch(path, form({ avatar: png() }));
  const edit = form({ display_name: "Alice" });
  edit.append("avatar", new File([], ""));
  edit.append("header", new Blob([]));
  expect(await alice.patch(path, edit)).toMatchObject({ display_name: "Alice", avatar });
});

test("an object in the place of a plain value is refused by its name", async () => {
  const { alice } = await community("alice");
  const { id } = await alice.upload(png());
  for (const [method, path, name, body] of [
    ["POST", "statuses?status=Hi&sensitive[a]=1", "sensitive"],
    ["POST", "statuses?status=Hi", "sensitive", { sensitive: { toString: 1 } }],
    ["GET", "timelines/public?local[][a]=1", "local"],
    ["PUT", `media/${id}?focus[a]=1`, "focus"],
  ]) {
    expect(await alice.refusal(method, `/api/v1/${path}`, body), path).toEqual({
      status: 422,
      error: expect.stringContaining(name),
    });
  }
});

test("a boost is no more open than the account's posts, unless it says so", async () => {
  const { alice, bob } = await community("alice", "bob");
  const boost = async (privacy, fields?) => {
    await bob.patch("/api/v1/accounts/update_credentials", { source: { privacy } });
    const { id } = await alice.publish("Hello");
    return (await bob.post(`/api/v1/statuses/${id}/reblog`, fields)).visibility;
  };
  expect(await boost("unlisted")).toBe("unlisted");
  expect(await boost("direct")).toBe("private");
  expect(await boost("private", { visibility: "public" })).toBe("public");
});

test("markers are kept for each account and timeline", async () => {
  const { alice, bob } = await community("alice", "bob");
  await alice.post("/api/v1/markers", new URLSearchParams({ "home[last_read_id]": "5" }));
  await alice.post("/api/v1/markers", {
    home: { last_read_id: "6" },
    notifications: { last_read_id: "7" },
  });
  expect(await alice.get("/api/v1/markers?timeline=home")).toEqual({
    home: { last_read_id: "6", version: 2, updated_at: expect.any(String) },
  });
  expect(await bob.get("/api/v1/markers?timeline[]=home")).toEqual({});
  expect(
    (await alice.refusal("POST", "/api/v1/markers", { home: { last_read_id: "x" } })).status,
  ).toBe(422);
});
