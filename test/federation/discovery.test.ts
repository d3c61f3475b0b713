import { expect, test } from "vitest";
import { seedFollowers, startScene, startServer } from "../support/server/index.ts";

const finger = (resource) => `/.well-known/webfinger?resource=${encodeURIComponent(resource)}`;
const self = ({ links }) => links.find(({ rel }) => rel === "self").href;
const AS_JSON = { headers: { Accept: "application/activity+json" } };

test("WebFinger finds an account by its handle in any case, its id and its page", async () => {
  const { server, alice } = await startScene();
  for (const resource of [
    "acct:alice@fedge.example",
    "acct:ALICE@Fedge.Example",
    alice.uri,
    `${server.origin}/@alice`,
  ]) {
    expect(self(await server.document(finger(resource))), resource).toBe(alice.uri);
  }
  expect((await server.fetch(finger("acct:nobody@fedge.example"))).status).toBe(404);
  expect((await server.fetch(finger("acct:alice@other.example"))).status).toBe(404);
  expect((await server.fetch("/.well-known/webfinger")).status).toBe(400);
});

test("HANDLE_HOST is the host of handles, and ids stay on the origin", async () => {
  const { server, alice } = await startScene({ vars: { HANDLE_HOST: " Example.ORG " } });
  expect(alice.handle).toBe("@alice@example.org");
  for (const host of ["example.org", "fedge.example"]) {
    const answer = await server.document(finger(`acct:alice@${host}`));
    expect(answer.subject).toBe("acct:alice@example.org");
    expect(self(answer)).toBe("https://fedge.example/users/alice");
  }
});

test("host-meta points at WebFinger", async () => {
  const response = await (await startServer()).fetch("/.well-known/host-meta");
  expect(response.headers.get("Content-Type")).toBe("application/xrd+xml");
  expect(await response.text()).toContain(
    'template="https://fedge.example/.well-known/webfinger?resource={uri}"',
  );
});

test("NodeInfo counts what is there", async () => {
  const { server, alice } = await startScene({ vars: { SITE_NAME: "Trial" } });
  await server.createAccount("quiet");
  await alice.publish("One");
  await alice.delete(`/api/v1/statuses/${(await alice.publish("Two")).id}`);
  const { links } = await server.document("/.well-known/nodeinfo");
  expect(await server.document(links.find(({ rel }) => rel.endsWith("2.1")).href)).toMatchObject({
    version: "2.1",
    software: { name: "fedge" },
    usage: { users: { total: 2, activeMonth: 1 }, localPosts: 1 },
    metadata: { nodeName: "Trial" },
  });
  const older = await server.fetch("/nodeinfo/2.0");
  expect(older.headers.get("Access-Control-Allow-Origin")).toBe("*");
  expect(await older.json()).toMatchObject({ version: "2.0", software: { name: "fedge" } });
});

test("an account of each type has its profile and both keys, at all of its paths", async () => {
  const server = await startServer();
  for (const type of ["Person", "Service", "Application", "Organization", "Group"]) {
    const { uri } = await server.createAccount(type, {
      type,
      display_name: "A & B",
      note: "1 < 2",
      locked: true,
    });
    const actor = await server.document(uri);
    expect(actor).toMatchObject({
      id: `${server.origin}/users/${type}`,
      type,
      name: "A & B",
      summary: "<p>1 &lt; 2</p>",
      manuallyApprovesFollowers: true,
      published: expect.stringMatching(/^\d{4}-/),
      endpoints: { sharedInbox: server.inbox },
      publicKey: { owner: uri, publicKeyPem: expect.stringContaining("BEGIN PUBLIC KEY") },
      assertionMethod: [
        { type: "Multikey", controller: uri, publicKeyMultibase: expect.stringMatching(/^z6Mk/) },
      ],
    });
    for (const path of [`/@${type}`, `/groups/${type}`, `/users/${type.toLowerCase()}`]) {
      expect(await server.document(path)).toEqual(actor);
    }
  }
});

test("an account's document is never stale, whichever isolate changed it", async () => {
  const { server, alice } = await startScene();
  const other = await startServer({
    origin: "https://other-isolate.example",
    vars: { DB: server.db },
  });
  for (const name of ["One", "Two", "Three"]) {
    await server.document(alice.uri);
    await other.admin.patch("/accounts/alice", { display_name: name });
    expect((await server.document(alice.uri)).name).toBe(name);
  }
  await other.admin.delete("/accounts/alice");
  expect((await server.fetch(alice.uri)).status).toBe(410);
});

test("the instance actor keeps its key, and WebFinger finds it under a reserved name", async () => {
  const server = await startServer();
  const [actor, twin] = await Promise.all([server.document("/actor"), server.document("/actor")]);
  expect(twin).toEqual(actor);
  expect(actor).toMatchObject({ type: "Application", inbox: `${server.origin}/actor/inbox` });
  expect(self(await server.document(finger(`acct:${actor.preferredUsername}@fedge.example`)))).toBe(
    actor.id,
  );
  expect(await server.document(actor.outbox)).toMatchObject({ totalItems: 0 });
  expect(
    await server.admin.refusal("POST", "/accounts", { username: actor.preferredUsername }),
  ).toMatchObject({ status: 409 });
});

test("a browser is sent from an id to its page, and curl gets the document", async () => {
  const { server, alice } = await startScene();
  const status = await alice.publish("Hello");
  const asBrowser = { headers: { Accept: "text/html,application/xhtml+xml,*/*;q=0.8" } };
  expect((await server.fetch(alice.uri, asBrowser)).headers.get("Location")).toBe("/@alice");
  expect((await server.fetch(status.uri, asBrowser)).headers.get("Location")).toBe(
    `/@alice/${status.id}`,
  );
  expect((await (await server.fetch(status.uri, { headers: { Accept: "*/*" } })).json()).id).toBe(
    status.uri,
  );
  const withProfile = {
    headers: { Accept: 'application/ld+json; profile="https://www.w3.org/ns/activitystreams"' },
  };
  expect((await (await server.fetch(status.url, withProfile)).json()).id).toBe(status.uri);
});

async function allItems(server, url) {
  const { totalItems, first } = await server.document(url);
  const pages = [];
  for (let next = first; next; next = pages.at(-1).next) pages.push(await server.document(next));
  return {
    totalItems,
    pages: pages.length,
    items: pages.flatMap((page) => page.orderedItems ?? []),
  };
}

test("collections are counted and paged", async () => {
  const { server, alice, bob } = await startScene();
  const statuses = [];
  for (let index = 0; index < 21; index++) statuses.push(await alice.publish(`Post ${index}`));
  await alice.follow(bob);
  await seedFollowers(server, alice, 80);

  const outbox = await allItems(server, `${alice.uri}/outbox`);
  expect(outbox).toMatchObject({ totalItems: 21, pages: 2 });
  expect(outbox.items.map(({ object }) => object.id)).toEqual(
    statuses.map(({ uri }) => uri).reverse(),
  );
  expect(await server.document(outbox.items[0].id)).toEqual(outbox.items[0]);
  const followers = await allItems(server, `${alice.uri}/followers`);
  expect([followers.totalItems, followers.pages, new Set(followers.items).size]).toEqual([
    80, 2, 80,
  ]);
  expect(await allItems(server, `${alice.uri}/following`)).toEqual({
    totalItems: 1,
    pages: 1,
    items: [bob.id],
  });
  expect((await server.fetch("/users/nobody/outbox", AS_JSON)).status).toBe(404);
});
