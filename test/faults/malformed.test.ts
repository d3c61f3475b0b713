import * as fc from "fast-check";
import { expect, test } from "vitest";
import { damage, damaged } from "../support/damage.ts";
import { mention, settle, startScene } from "../support/server/index.ts";

const TYPES = [
  "Create",
  "Update",
  "Delete",
  "Follow",
  "Accept",
  "Reject",
  "Undo",
  "Like",
  "EmojiReact",
  "Announce",
  "Move",
  "Block",
  "Add",
  "Remove",
  "Flag",
];

test("a damaged activity, signed by its sender, is taken or refused, and what is stored can be read", async () => {
  const { server, peer, alice, bob } = await startScene();
  const account = await alice.follow(bob);
  const own = await alice.publish("Which?", {
    poll: { options: ["Tea", "Coffee"], expires_in: 86_400 },
  });
  const note = () =>
    bob.note({
      ...mention(alice),
      type: "Question",
      name: "Tea",
      inReplyTo: own.uri,
      updated: new Date().toISOString(),
      endTime: "2030-01-01T00:00:00Z",
      oneOf: [{ name: "A", replies: { totalItems: 1 } }, { name: "B" }],
      attachment: [
        {
          type: "Document",
          mediaType: "image/png",
          url: `${peer.origin}/a.png`,
          width: 1,
          focalPoint: [0, 0],
        },
      ],
    });
  const objects = [
    note,
    () => own.uri,
    () => alice.uri,
    () => bob.activity("Follow", alice.uri),
    () => bob.activity("Like", own.uri),
    () => bob.activity("Create", note()),
  ];

  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...TYPES),
      fc.constantFrom(...objects),
      damage,
      async (type, object, changes) => {
        const activity = bob.activity(type, object(), {
          target: bob.followers,
          content: "🎉",
          published: new Date().toISOString(),
        });
        const { status } = await server.fetch(
          await bob.request(server.inbox, damaged(activity, changes)),
        );
        expect([202, 400, 401, 413]).toContain(status);
      },
    ),
    { seed: 1, numRuns: 400, endOnFailure: true },
  );
  await fc.assert(
    fc.asyncProperty(damage, async (changes) => {
      const profile = {
        ...bob.document,
        name: "Bob",
        published: "2020-01-01T00:00:00Z",
        icon: { url: `${peer.origin}/a.png` },
        attachment: [{ type: "PropertyValue", name: "A", value: "B" }],
      };
      const { status } = await server.fetch(
        await bob.request(server.inbox, bob.activity("Update", damaged(profile, changes))),
      );
      expect([202, 400, 413]).toContain(status);
      await alice.get(`/api/v1/accounts/${account.id}`);
    }),
    { seed: 2, numRuns: 60, endOnFailure: true },
  );
  await settle();
  for (const path of ["timelines/home", "notifications", `statuses/${own.id}/context`])
    await alice.get(`/api/v1/${path}`);
  expect((await server.fetch(own.url, { headers: { Accept: "text/html" } })).status).toBe(200);
});

test("any bytes and any signature headers get a 4xx from the inbox", async () => {
  const { server, bob } = await startScene();
  const header = fc.oneof(
    fc.stringMatching(/^[ -~]{0,80}$/),
    fc.constantFrom(
      `keyId="${bob.keyId}",headers="date",signature=""`,
      `sig=("@method");keyid="${bob.keyId}";created=1`,
      'keyId="x"',
      'keyId="did:key:z"',
      'keyId="https://"',
      'keyId="mailto:a@b"',
    ),
  );
  const body = fc.oneof(
    fc.uint8Array(),
    fc.json(),
    fc.constant(JSON.stringify(bob.activity("Create", bob.note()))),
  );
  const headers = fc.record(
    { Signature: header, "Signature-Input": header, Date: header, Digest: header },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(body, headers, async (body, headers) => {
      expect([400, 401]).toContain(
        (await server.fetch(server.inbox, { method: "POST", headers: { ...headers }, body }))
          .status,
      );
      expect(
        (await server.fetch("/users/alice/outbox?cursor=first", { headers: { ...headers } }))
          .status,
      ).toBe(200);
    }),
    { seed: 3, numRuns: 200, endOnFailure: true },
  );
});

test("damaged parameters never make an API answer 5xx", async () => {
  const { server, alice } = await startScene({ vars: { RELAY: "open", NOTIFY: "open" } });
  const { id } = await alice.publish("Hello");
  const status = {
    status: "Hello",
    spoiler_text: "A",
    title: "",
    language: "en",
    visibility: "public",
    in_reply_to_id: id,
    media_ids: [],
    poll: { options: ["A", "B"], expires_in: 86_400 },
  };
  const calls = [
    [alice, "POST", "/api/v1/statuses", status],
    [alice, "PUT", `/api/v1/statuses/${id}`, status],
    [
      alice,
      "PATCH",
      "/api/v1/accounts/update_credentials",
      {
        display_name: "A",
        note: "B",
        fields_attributes: [{ name: "A", value: "B" }],
        source: { privacy: "public", language: "en" },
      },
    ],
    [
      server.stranger,
      "POST",
      "/api/v1/apps",
      {
        client_name: "App",
        redirect_uris: "app://x",
        scopes: "read",
        website: "https://app.example",
      },
    ],
    [
      server.stranger,
      "POST",
      "/oauth/token",
      {
        grant_type: "authorization_code",
        client_id: "a",
        client_secret: "b",
        code: "c",
        redirect_uri: "app://x",
      },
    ],
    [
      server.admin,
      "PATCH",
      "/accounts/alice",
      { display_name: "A", note: "B", locked: false, type: "Person" },
    ],
    [server.admin, "POST", "/blocks", { domain: "blocked.example", comment: "A" }],
    [server.admin, "POST", "/deliveries/retry", { ids: ["1"], host: "a" }],
    [server.admin, "POST", "/feeds", { url: "https://feed.example/feed", username: "alice" }],
    [
      server.admin,
      "POST",
      "/notify/services",
      {
        id: "https://a.example",
        inbox: "https://a.example/inbox",
        ip_ranges: ["127.0.0.0/8"],
        announce_as: "alice",
        send_token: "t",
      },
    ],
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...calls),
      damage,
      async ([client, method, path, body], changes) => {
        expect((await client.request(method, path, damaged(body, changes))).status).toBeLessThan(
          500,
        );
      },
    ),
    { seed: 4, numRuns: 400, endOnFailure: true },
  );
});

test("any address gets an answer below 500", async () => {
  const { server, alice } = await startScene({ vars: { RELAY: "open", NOTIFY: "open" } });
  const part = fc.oneof(
    fc.string().map(encodeURIComponent),
    fc.constantFrom(
      "%",
      "%00",
      "%E0%A4%A",
      "alice",
      "@alice",
      "9".repeat(40),
      "x".repeat(3000),
      "acct:%25@%25",
      "acct:a@[",
      "http://[",
    ),
  );
  const paths = [
    "/*",
    "/@*",
    "/@alice/*",
    "/users/*",
    "/users/alice/statuses/*",
    "/users/alice/outbox?cursor=*",
    "/users/alice/followers?base-url=*",
    "/tags/*",
    "/media/*",
    "/interact?uri=*",
    "/.well-known/webfinger?resource=*",
    "/api/v2/search?resolve=true&q=*",
    "/api/v1/accounts/lookup?acct=*",
    "/api/v1/timelines/tag/*",
    "/api/v1/timelines/home?max_id=*&limit=*",
    "/oauth/authorize?client_id=*",
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...paths),
      part,
      fc.constantFrom("text/html", "application/activity+json"),
      async (path, value, Accept) => {
        expect(
          (
            await alice.request("GET", server.origin + path.replaceAll("*", value), undefined, {
              Accept,
            })
          ).status,
        ).toBeLessThan(500);
      },
    ),
    { seed: 5, numRuns: 500, endOnFailure: true },
  );
});
